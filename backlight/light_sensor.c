// The ambient light sensor, through iio-sensor-proxy.
#include "backlight/light_sensor.h"

#include "backlight/system_bus.h"
#include "util/alloc.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>
#include <wayland-server-core.h>

#define SERVICE "net.hadess.SensorProxy"
#define PATH "/net/hadess/SensorProxy"
#define PROPERTIES "org.freedesktop.DBus.Properties"
#define BUS_SERVICE "org.freedesktop.DBus"

#define NO_BUS "no sensor: there is no system bus"
#define NO_SERVICE "no sensor: iio-sensor-proxy is not running"
#define RELEASED "released while the output is off"

struct light_sensor {
	struct system_bus bus;
	struct light_sensor_state state;
	bool claimed;
	bool present; // the service has a light sensor
	char *owner; // the service's unique name, once it has told its properties
	sd_bus_slot *call; // the one in progress
	void (*changed)(void *data);
	void *data;
};

static void stop_reading(struct light_sensor *sensor, const char *why) {
	sensor->call = sd_bus_slot_unref(sensor->call);
	replace_string(&sensor->owner, NULL);
	sensor->state.reads = false;
	error_set(&sensor->state.why_not, "%s", why);
}

static void read_property(struct light_sensor *sensor, sd_bus_message *message, const char *name) {
	int present = 0;
	const char *unit = NULL;
	double value = 0;
	if (strcmp(name, "HasAmbientLight") == 0 &&
		sd_bus_message_read(message, "v", "b", &present) > 0) {
		sensor->present = present;
	} else if (strcmp(name, "LightLevelUnit") == 0 &&
		sd_bus_message_read(message, "v", "s", &unit) > 0) {
		sensor->state.reading.in_lux = strcmp(unit, "lux") == 0;
	} else if (strcmp(name, "LightLevel") == 0 &&
		sd_bus_message_read(message, "v", "d", &value) > 0) {
		sensor->state.reading.value = value;
	} else {
		sd_bus_message_skip(message, "v");
	}
}

static void read_properties(struct light_sensor *sensor, sd_bus_message *message) {
	const char *name = NULL;
	sd_bus_message_enter_container(message, 'a', "{sv}");
	while (sd_bus_message_enter_container(message, 'e', "sv") > 0 &&
		sd_bus_message_read(message, "s", &name) > 0) {
		read_property(sensor, message, name);
		sd_bus_message_exit_container(message);
	}
	double value = sensor->state.reading.value;
	sensor->state.reads = sensor->present && isfinite(value) && value >= 0;
	error_set(&sensor->state.why_not, "%s",
		sensor->present ? "its reading makes no sense"
						: "no sensor: iio-sensor-proxy has none for light");
	sensor->changed(sensor->data);
}

static bool is_refusal(struct light_sensor *sensor, sd_bus_message *reply) {
	const sd_bus_error *error = sd_bus_message_get_error(reply);
	if (!error) {
		return false;
	}
	struct error why;
	error_set(&why, "no sensor: iio-sensor-proxy says: %s",
		error->message ? error->message : error->name);
	bool absent = sd_bus_error_has_name(error, SD_BUS_ERROR_SERVICE_UNKNOWN) ||
		sd_bus_error_has_name(error, SD_BUS_ERROR_NAME_HAS_NO_OWNER);
	stop_reading(sensor, absent ? NO_SERVICE : why.text);
	sensor->changed(sensor->data);
	return true;
}

static int handle_properties(sd_bus_message *reply, void *data, sd_bus_error *unused) {
	struct light_sensor *sensor = data;
	if (!is_refusal(sensor, reply)) {
		replace_string(&sensor->owner, sd_bus_message_get_sender(reply));
		read_properties(sensor, reply);
	}
	return 0;
}

// The service answers a claim only once the hardware has given a reading, which some sensors do
// only when the light changes. The claim holds even if the call has timed out by then.
static int handle_claimed(sd_bus_message *reply, void *data, sd_bus_error *unused) {
	struct light_sensor *sensor = data;
	if (sd_bus_message_is_method_error(reply, SD_BUS_ERROR_NO_REPLY) ||
		!is_refusal(sensor, reply)) {
		sensor->call = sd_bus_slot_unref(sensor->call);
		sd_bus_call_method_async(sensor->bus.bus, &sensor->call, SERVICE, PATH, PROPERTIES,
			"GetAll", handle_properties, sensor, "s", SERVICE);
	}
	return 0;
}

static void send_claim(struct light_sensor *sensor) {
	stop_reading(sensor, "waiting for its first reading");
	sd_bus_call_method_async(sensor->bus.bus, &sensor->call, SERVICE, PATH, SERVICE, "ClaimLight",
		handle_claimed, sensor, "");
}

// Any program can address a signal to us, and sd-bus cannot match it against a well-known name.
static int handle_properties_changed(sd_bus_message *message, void *data, sd_bus_error *unused) {
	struct light_sensor *sensor = data;
	const char *interface = NULL;
	if (sensor->owner && strings_equal(sensor->owner, sd_bus_message_get_sender(message)) &&
		sd_bus_message_read(message, "s", &interface) > 0 && strcmp(interface, SERVICE) == 0) {
		read_properties(sensor, message);
	}
	return 0;
}

static int handle_owner_changed(sd_bus_message *message, void *data, sd_bus_error *unused) {
	struct light_sensor *sensor = data;
	const char *name = NULL, *before = NULL, *now = NULL;
	if (sensor->claimed && strings_equal(sd_bus_message_get_sender(message), BUS_SERVICE) &&
		sd_bus_message_read(message, "sss", &name, &before, &now) > 0) {
		if (now[0]) {
			send_claim(sensor);
		} else {
			stop_reading(sensor, NO_SERVICE);
		}
		sensor->changed(sensor->data);
	}
	return 0;
}

static void handle_bus_lost(struct system_bus *bus) {
	struct light_sensor *sensor = wl_container_of(bus, sensor, bus);
	stop_reading(sensor, NO_BUS);
	sensor->changed(sensor->data);
}

struct light_sensor *light_sensor_create(
	struct wl_event_loop *loop, void (*changed)(void *data), void *data) {
	struct light_sensor *sensor = xcalloc(1, sizeof(*sensor));
	sensor->changed = changed;
	sensor->data = data;
	if (!system_bus_open(&sensor->bus, loop, handle_bus_lost)) {
		stop_reading(sensor, NO_BUS);
		return sensor;
	}
	stop_reading(sensor, RELEASED);
	sd_bus_add_match_async(sensor->bus.bus, NULL,
		"type=signal,sender=" BUS_SERVICE ",member=NameOwnerChanged,arg0=" SERVICE,
		handle_owner_changed, NULL, sensor);
	sd_bus_match_signal_async(sensor->bus.bus, NULL, SERVICE, PATH, PROPERTIES, "PropertiesChanged",
		handle_properties_changed, NULL, sensor);
	return sensor;
}

// The service drops the claim of a client that leaves the bus.
void light_sensor_destroy(struct light_sensor *sensor) {
	if (sensor) {
		stop_reading(sensor, NO_BUS);
		system_bus_close(&sensor->bus);
		free(sensor);
	}
}

void light_sensor_claim(struct light_sensor *sensor, bool claim) {
	if (claim == sensor->claimed || !sensor->bus.source) {
		return;
	}
	sensor->claimed = claim;
	if (claim) {
		send_claim(sensor);
	} else {
		stop_reading(sensor, RELEASED);
		sd_bus_call_method_async(
			sensor->bus.bus, NULL, SERVICE, PATH, SERVICE, "ReleaseLight", NULL, NULL, "");
	}
	system_bus_flush(&sensor->bus);
}

const struct light_sensor_state *light_sensor_state(const struct light_sensor *sensor) {
	return &sensor->state;
}

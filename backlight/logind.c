// What systemd-logind does for the backlight.
#include "backlight/logind.h"

#include "backlight/system_bus.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>
#include <wayland-server-core.h>

#define SERVICE "org.freedesktop.login1"

bool logind_set_brightness(
	struct sd_bus **bus, const char *subsystem, const char *name, int raw, struct error *error) {
	if (*bus && sd_bus_is_open(*bus) <= 0) {
		*bus = sd_bus_close_unref(*bus);
	}
	sd_bus_error refusal = SD_BUS_ERROR_NULL;
	int result = *bus ? 0 : sd_bus_open_system(bus);
	if (result >= 0) {
		// "auto" is the caller's session, or else its user's graphical one.
		result = sd_bus_call_method(*bus, SERVICE, "/org/freedesktop/login1/session/auto",
			SERVICE ".Session", "SetBrightness", &refusal, NULL, "ssu", subsystem, name,
			(uint32_t)raw);
	}
	if (result < 0) {
		error_set(error, "%s", refusal.message ? refusal.message : strerror(-result));
	}
	sd_bus_error_free(&refusal);
	return result >= 0;
}

void logind_disconnect(struct sd_bus *bus) {
	sd_bus_close_unref(bus);
}

struct sleep_watch {
	struct system_bus bus;
	sleep_func notify;
	void *data;
};

static int handle_prepare_for_sleep(sd_bus_message *message, void *data, sd_bus_error *unused) {
	struct sleep_watch *watch = data;
	int asleep = 0;
	if (sd_bus_message_read(message, "b", &asleep) > 0) {
		watch->notify(asleep, watch->data);
	}
	return 0;
}

static void handle_bus_lost(struct system_bus *bus) {
	struct sleep_watch *watch = wl_container_of(bus, watch, bus);
	watch->notify(false, watch->data); // nobody is left to say that it woke
}

struct sleep_watch *sleep_watch_create(struct wl_event_loop *loop, sleep_func notify, void *data) {
	struct sleep_watch *watch = xcalloc(1, sizeof(*watch));
	watch->notify = notify;
	watch->data = data;
	if (!system_bus_open(&watch->bus, loop, handle_bus_lost) ||
		sd_bus_match_signal_async(watch->bus.bus, NULL, SERVICE, "/org/freedesktop/login1",
			SERVICE ".Manager", "PrepareForSleep", handle_prepare_for_sleep, NULL, watch) < 0) {
		sleep_watch_destroy(watch);
		return NULL;
	}
	return watch;
}

void sleep_watch_destroy(struct sleep_watch *watch) {
	if (watch) {
		system_bus_close(&watch->bus);
		free(watch);
	}
}

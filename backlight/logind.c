// What systemd-logind does for the backlight.
#include "backlight/logind.h"

#include "util/alloc.h"
#include "util/listener.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-bus.h>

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
	sd_bus *bus;
	struct wl_event_source *source;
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

static int handle_bus(int fd, uint32_t mask, void *data) {
	struct sleep_watch *watch = data;
	int result = 1;
	while (result > 0) {
		result = sd_bus_process(watch->bus, NULL);
	}
	int events = result < 0 ? result : sd_bus_get_events(watch->bus);
	if (events < 0) {
		event_source_clear(&watch->source);
		watch->notify(false, watch->data); // nobody is left to say that it woke
	} else {
		wl_event_source_fd_update(
			watch->source, WL_EVENT_READABLE | (events & POLLOUT ? WL_EVENT_WRITABLE : 0));
	}
	return 0;
}

struct sleep_watch *sleep_watch_create(struct wl_event_loop *loop, sleep_func notify, void *data) {
	struct sleep_watch *watch = xcalloc(1, sizeof(*watch));
	watch->notify = notify;
	watch->data = data;
	if (sd_bus_open_system(&watch->bus) >= 0 &&
		sd_bus_match_signal_async(watch->bus, NULL, SERVICE, "/org/freedesktop/login1",
			SERVICE ".Manager", "PrepareForSleep", handle_prepare_for_sleep, NULL, watch) >= 0) {
		watch->source = wl_event_loop_add_fd(loop, sd_bus_get_fd(watch->bus),
			WL_EVENT_READABLE | WL_EVENT_WRITABLE, handle_bus, watch);
	}
	if (!watch->source) {
		sleep_watch_destroy(watch);
		return NULL;
	}
	return watch;
}

void sleep_watch_destroy(struct sleep_watch *watch) {
	if (watch) {
		event_source_clear(&watch->source);
		sd_bus_close_unref(watch->bus);
		free(watch);
	}
}

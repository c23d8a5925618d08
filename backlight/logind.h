// What systemd-logind does for the backlight: it writes for users who may not, and tells of
// suspend.
#pragma once

#include "util/error.h"

struct sd_bus;
struct wl_event_loop;

// Blocks. `*bus` starts as NULL and keeps the connection between calls.
bool logind_set_brightness(
	struct sd_bus **bus, const char *subsystem, const char *name, int raw, struct error *error);
void logind_disconnect(struct sd_bus *bus);

typedef void (*sleep_func)(bool asleep, void *data);

// Never blocks. NULL if there is no system bus.
struct sleep_watch *sleep_watch_create(struct wl_event_loop *loop, sleep_func notify, void *data);
void sleep_watch_destroy(struct sleep_watch *watch);

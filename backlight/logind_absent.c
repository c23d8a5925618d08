// Takes the place of logind.c in a build without logind.
#include "backlight/logind.h"

#include <stddef.h>

bool logind_set_brightness(
	struct sd_bus **bus, const char *subsystem, const char *name, int raw, struct error *error) {
	return fail(error, "this Scrim was built without it");
}

void logind_disconnect(struct sd_bus *bus) {
}

struct sleep_watch *sleep_watch_create(struct wl_event_loop *loop, sleep_func notify, void *data) {
	return NULL;
}

void sleep_watch_destroy(struct sleep_watch *watch) {
}

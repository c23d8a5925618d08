// Hears programs write to a backlight's folder. udev tells only of the backlight class; this also
// covers LEDs and ordinary folders, and it is never late.
#pragma once

#include <stdbool.h>

struct wl_event_loop;

// NULL if the folder cannot be watched. The other calls take that.
struct folder_watch *folder_watch_create(
	struct wl_event_loop *loop, const char *folder, void (*written)(void *data), void *data);
void folder_watch_destroy(struct folder_watch *watch);

// True if there were writes that `written` has not been called for. It then will not be.
bool folder_watch_take(struct folder_watch *watch);

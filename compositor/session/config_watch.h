// Notices when the config file is saved.
#pragma once

struct wl_event_loop;

// NULL if its folder cannot be watched, as when it does not exist.
struct config_watch *config_watch_create(
	struct wl_event_loop *loop, const char *path, void (*saved)(void *data), void *data);
void config_watch_destroy(struct config_watch *watch);

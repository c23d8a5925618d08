// Finds an output's backlight with udev, and hears of devices that come, go or change.
#pragma once

#include <stdbool.h>
#include <wayland-server-core.h>

struct discovery {
	struct {
		struct wl_signal devices; // one came or went
		struct wl_signal level; // const char *, the name of one whose level may have changed
	} events;

	// private
	struct udev *udev;
	struct udev_monitor *monitor;
	struct wl_event_source *source;
};

struct panel {
	const char *connector;
	bool built_in;
	// Whether another output has the device in that folder.
	bool (*is_taken)(const char *folder, void *data);
	void *data;
};

struct discovery *discovery_create(struct wl_event_loop *loop);
void discovery_destroy(struct discovery *discovery);

// The folder of the best device, or NULL. The caller frees it. `*why` is a phrase for people.
char *discovery_choose(struct discovery *discovery, const struct panel *panel, const char **why);

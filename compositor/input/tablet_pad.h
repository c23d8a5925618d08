// The buttons, rings and strips of drawing tablets. They go to the surface that has the keyboard.
#pragma once

#include <wayland-server-core.h>

struct seat;
struct wlr_input_device;
struct wlr_tablet_manager_v2;

struct pads {
	// private
	struct seat *seat;
	struct wlr_tablet_manager_v2 *manager;
	struct wl_list list;
	struct wl_listener keyboard_focus;
};

void pads_init(struct pads *pads, struct seat *seat, struct wlr_tablet_manager_v2 *manager);
// The devices must have gone.
void pads_finish(struct pads *pads);
void pads_add(struct pads *pads, struct wlr_input_device *device);

// Takes in input devices, real and virtual, and gives each to the part of the seat that works it.
#pragma once

struct backend;
struct seat;
struct wl_display;

struct devices *devices_create(
	struct wl_display *display, struct backend *backend, struct seat *seat);
void devices_destroy(struct devices *devices);

// Takes up the config's libinput settings, and the outputs that touchscreens belong to.
void devices_configure(struct devices *devices);

// The seat's pointer, which all pointing devices move.
#pragma once

#include "compositor/input/cursor_image.h"
#include "compositor/input/grab.h"

struct seat;
struct wlr_input_device;

struct pointer {
	struct seat *seat;
	struct wlr_cursor *cursor;
	struct cursor_image image;
	struct grab grab;

	// private
	int devices;
	double origin_x, origin_y; // of the surface that has the pointer, in the layout
	struct wl_listener motion, motion_absolute, button, axis, frame;
	struct wl_listener request_set_cursor, focus_change, grab_request, window, composed;
};

struct pointer *pointer_create(struct seat *seat);
void pointer_destroy(struct pointer *pointer);

// `output` confines the device's absolute positions; it may be NULL.
void pointer_add_device(
	struct pointer *pointer, struct wlr_input_device *device, struct wlr_output *output);

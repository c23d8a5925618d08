// The wheel and other scrolling, for a binding or else the client under the pointer.
#pragma once

#include <wayland-server-core.h>

struct seat;
struct wlr_cursor;

struct scrolling {
	// private
	struct seat *seat;
	double steps; // towards the next time that a binding runs
	struct wl_listener axis;
};

void scrolling_init(struct scrolling *scrolling, struct seat *seat, struct wlr_cursor *cursor);
void scrolling_finish(struct scrolling *scrolling);

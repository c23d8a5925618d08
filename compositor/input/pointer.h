// The seat's pointer, which all pointing devices move.
#pragma once

#include "compositor/input/cursor_image.h"
#include "compositor/input/decoration_input.h"
#include "compositor/input/move_resize.h"
#include "compositor/input/scrolling.h"

struct seat;

struct pointer {
	struct seat *seat;
	struct wlr_cursor *cursor;
	struct cursor_image image;
	double origin_x, origin_y; // of the surface that has the pointer, in the layout

	// private
	struct move_resize grab;
	uint64_t spent_buttons; // no client heard their press, so none hears their release
	bool lent;
	struct scrolling scrolling;
	struct decoration_input decoration_input;
	struct constraints *constraints;
	struct wlr_relative_pointer_manager_v1 *relative;
	struct wl_listener motion, motion_absolute, button, frame;
	struct wl_listener request_set_cursor, request_set_shape, focus_change, grab_request, window,
		composed, surfaces, outputs_change;
	struct wl_listener drag_end, cancel_move, lock, window_menu;
	struct wl_event_source *refresh;
};

struct pointer *pointer_create(struct wl_display *display, struct seat *seat);
void pointer_destroy(struct pointer *pointer);

// For a finger or a pen that stands in for it. The caller sends the frame.
void pointer_move_to(struct pointer *pointer, uint32_t time, double x, double y);
void pointer_button(struct pointer *pointer, uint32_t time, uint32_t button, bool pressed);
// While a pen is over a client that knows pens, it has the cursor, and no surface has the pointer.
void pointer_lend_to_pen(struct pointer *pointer, bool lent);
// Lasts until a button is released.
void pointer_begin_grab(struct pointer *pointer, struct window *window, uint32_t edges);

void pointer_note_unplugged(struct pointer *pointer, bool was_last);

// Moving or resizing a window by dragging.
#pragma once

#include <stdint.h>
#include <wlr/util/box.h>

struct window;

struct grab {
	struct window *window; // NULL while there is no grab
	uint32_t edges; // enum wlr_edges; none for a move

	bool moved;

	// private
	double start_x, start_y;
	struct wlr_box start_box;
};

void grab_begin(struct grab *grab, struct window *window, uint32_t edges, double x, double y);
void grab_motion(struct grab *grab, double x, double y);
// A move that ends at the top or a side of a screen maximises or snaps the window.
void grab_end(struct grab *grab, double x, double y);

// Moving or resizing a window by dragging.
#pragma once

#include <stdint.h>
#include <wlr/util/box.h>

struct osd;
struct window;

struct move_resize {
	struct window *window; // NULL while there is no grab
	uint32_t edges; // enum wlr_edges; none for a move

	bool moved;

	// private
	struct osd *osd;
	double start_x, start_y;
	struct wlr_box start_box;
};

void move_resize_begin(struct move_resize *grab, struct osd *osd, struct window *window,
	uint32_t edges, double x, double y);
void move_resize_motion(struct move_resize *grab, double x, double y);
// Lets go of a window that is no longer to be placed.
void move_resize_abandon(struct move_resize *grab);
void move_resize_stop(struct move_resize *grab);
// Stops it too. A move that ends at the top or a side of a screen maximises or snaps the window.
void move_resize_end(struct move_resize *grab, double x, double y);

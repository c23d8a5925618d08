// Moving or resizing a window by dragging.
#include "compositor/input/move_resize.h"

#include "compositor/osd/osd.h"
#include "compositor/shell/placement.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window_actions.h"

#include <math.h>
#include <wlr/util/edges.h>

// A click on a maximised window's title must not tear it loose.
#define DRAG_THRESHOLD 8
#define SNAP_DISTANCE 2

void move_resize_begin(struct move_resize *grab, struct osd *osd, struct window *window,
	uint32_t edges, double x, double y) {
	*grab = (struct move_resize){.window = window,
		.osd = osd,
		.edges = edges,
		.start_x = x,
		.start_y = y,
		.start_box = window->box};
	window->resizing = edges;
}

static void move(struct move_resize *grab, int dx, int dy) {
	struct window *window = grab->window;
	struct wlr_box *box = &grab->start_box;
	if (!grab->moved && !dx && !dy) {
		return;
	}
	if (window->tile) {
		if (hypot(dx, dy) < DRAG_THRESHOLD) {
			return;
		}
		// It shrinks around the point where it is held.
		int width = window->floating.width ? window->floating.width : box->width;
		box->x = (int)(grab->start_x - (grab->start_x - box->x) * width / box->width);
	}
	grab->moved = true;
	window_move(window, box->x + dx, box->y + dy);
}

static void resize(struct move_resize *grab, int dx, int dy) {
	struct wlr_box box = grab->start_box;
	if (grab->edges & WLR_EDGE_LEFT) {
		box.x += dx;
		box.width -= dx;
	} else if (grab->edges & WLR_EDGE_RIGHT) {
		box.width += dx;
	}
	if (grab->edges & WLR_EDGE_TOP) {
		box.y += dy;
		box.height -= dy;
	} else if (grab->edges & WLR_EDGE_BOTTOM) {
		box.height += dy;
	}
	window_resize(grab->window, box, grab->edges);
}

static enum tile tile_at(const struct shell_output *screen, double x, double y) {
	if (y < screen->box.y + SNAP_DISTANCE) {
		return TILE_MAXIMIZED;
	}
	if (x < screen->box.x + SNAP_DISTANCE) {
		return TILE_LEFT;
	}
	return x >= screen->box.x + screen->box.width - SNAP_DISTANCE ? TILE_RIGHT : TILE_NONE;
}

void move_resize_motion(struct move_resize *grab, double x, double y) {
	int dx = (int)lround(x - grab->start_x), dy = (int)lround(y - grab->start_y);
	if (grab->edges) {
		resize(grab, dx, dy);
	} else {
		move(grab, dx, dy);
	}
	struct shell_output *screen =
		grab->moved ? shell_output_nearest(grab->window->shell, x, y) : NULL;
	osd_preview_snap(grab->osd, grab->window, screen, screen ? tile_at(screen, x, y) : TILE_NONE);
}

void move_resize_abandon(struct move_resize *grab) {
	osd_preview_snap(grab->osd, NULL, NULL, TILE_NONE);
	grab->window->resizing = false;
	grab->window = NULL;
}

void move_resize_stop(struct move_resize *grab) {
	struct window *window = grab->window;
	move_resize_abandon(grab);
	if (grab->moved && window->screen) {
		placement_keep_in_reach(window);
	}
	window_apply(window);
}

void move_resize_end(struct move_resize *grab, double x, double y) {
	struct window *window = grab->window;
	struct shell_output *screen = grab->moved ? shell_output_nearest(window->shell, x, y) : NULL;
	move_resize_stop(grab);
	if (screen && tile_at(screen, x, y)) {
		window_send(window, screen, screen->workspace);
		window_set_tile(window, tile_at(screen, x, y));
	}
}

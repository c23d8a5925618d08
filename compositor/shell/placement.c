// Where windows go.
#include "compositor/shell/placement.h"

#include "compositor/shell/shell_output.h"
#include "util/number.h"

#include <wlr/util/edges.h>

#define CASCADE_STEP 32
#define MAX_CASCADE 16
#define IN_REACH 48 // this much of a window stays on its screen

static struct wlr_box inside(struct wlr_box area, const struct insets *insets) {
	return (struct wlr_box){area.x + insets->left, area.y + insets->top,
		max_int(area.width - insets->left - insets->right, 1),
		max_int(area.height - insets->top - insets->bottom, 1)};
}

struct wlr_box placement_tile_area(const struct shell_output *screen, enum tile tile) {
	struct wlr_box area = screen->usable;
	if (tile == TILE_LEFT) {
		area.width /= 2;
	} else if (tile == TILE_RIGHT) {
		area.x += area.width / 2;
		area.width -= area.width / 2;
	}
	return area;
}

struct wlr_box placement_box(const struct window *window) {
	const struct shell_output *screen =
		window->screen ? window->screen : window->shell->active_screen;
	if (!screen && (window->tile || window->fullscreen)) {
		return window->box;
	}
	if (window->fullscreen) {
		return screen->box;
	}
	if (!window->tile) {
		return window->floating;
	}
	return inside(placement_tile_area(screen, window->tile), &window->insets);
}

static bool is_taken(const struct window *window, const struct wlr_box *box) {
	const struct window *other;
	wl_list_for_each(other, &window->shell->windows, link) {
		if (other != window && other->screen == window->screen &&
			other->workspace == window->workspace && !other->minimized && other->box.x == box->x &&
			other->box.y == box->y) {
			return true;
		}
	}
	return false;
}

// In the middle of its parent or else its screen, but never exactly on top of another window.
static void place_floating(struct window *window) {
	struct wlr_box room = inside(window->screen->usable, &window->insets);
	struct wlr_box around = window->parent ? window->parent->box : room;
	struct wlr_box *box = &window->floating;
	// A window that starts out large has no size to return to yet, and will choose one.
	bool has_size = !window->tile && !window->fullscreen;
	int width = has_size ? window->box.width : room.width * 2 / 3;
	int height = has_size ? window->box.height : room.height * 2 / 3;
	int right = room.x + room.width - width, bottom = room.y + room.height - height;
	*box = (struct wlr_box){
		.x = clamp_int(around.x + (around.width - width) / 2, room.x, right),
		.y = clamp_int(around.y + (around.height - height) / 2, room.y, bottom),
		.width = has_size ? width : 0,
		.height = has_size ? height : 0,
	};
	for (int i = 0; i < MAX_CASCADE && !window->parent && is_taken(window, box); i++) {
		box->x = clamp_int(box->x + CASCADE_STEP, room.x, right);
		box->y = clamp_int(box->y + CASCADE_STEP, room.y, bottom);
	}
}

void placement_place(struct window *window) {
	struct window *parent = window->parent;
	if (parent) {
		window->screen = parent->screen;
	} else if (!window->screen || !window->screen->output) {
		window->screen = window->shell->active_screen;
	}
	if (!window->workspace) {
		window->workspace = window->screen ? window->screen->workspace : 1;
	}
	window->workspace = parent ? parent->workspace : window->workspace;
	if (window->screen && window->placed) {
		placement_follow_box(window);
	} else if (window->screen) {
		place_floating(window);
	}
	if (window->screen) {
		placement_settle(window);
	}
}

struct wlr_box placement_within_limits(
	const struct window *window, struct wlr_box box, uint32_t moving_edges) {
	const struct size_limits *limits = &window->limits;
	if (!moving_edges && (!box.width || !box.height)) {
		return box;
	}
	int largest = 1 << 14;
	int width = clamp_int(box.width, clamp_int(limits->min_width, 1, largest),
		limits->max_width > 0 ? limits->max_width : box.width);
	int height = clamp_int(box.height, clamp_int(limits->min_height, 1, largest),
		limits->max_height > 0 ? limits->max_height : box.height);
	box.x += moving_edges & WLR_EDGE_LEFT ? box.width - width : 0;
	box.y += moving_edges & WLR_EDGE_TOP ? box.height - height : 0;
	return (struct wlr_box){box.x, box.y, width, height};
}

void placement_follow_rule(struct window *window, const struct rule *rule) {
	if (window->parent || !window->screen || (!rule->size.width && !rule->position.set)) {
		return;
	}
	struct wlr_box room = inside(window->screen->usable, &window->insets), *box = &window->floating;
	if (rule->size.width) {
		struct wlr_box sized = placement_within_limits(
			window, (struct wlr_box){0, 0, rule->size.width, rule->size.height}, 0);
		*box = (struct wlr_box){box->x + (box->width - sized.width) / 2,
			box->y + (box->height - sized.height) / 2, sized.width, sized.height};
	}
	const struct position *position = &rule->position;
	if (position->set) {
		box->x = room.x + position->x + (position->x < 0 ? room.width - box->width : 0);
		box->y = room.y + position->y + (position->y < 0 ? room.height - box->height : 0);
	}
	window->unfitted = (struct wlr_box){0};
	placement_fit(window);
}

static void fit_along(int *start, int *length, int least, int room_start, int room_length) {
	*length = min_int(*length, max_int(room_length, least));
	*start = clamp_int(*start, room_start, room_start + room_length - *length);
}

bool placement_fit(struct window *window) {
	struct wlr_box *box = &window->floating, before = *box;
	if (!window->insets.top && window->placed && wlr_box_equal(box, &window->screen->box)) {
		return false; // an old X11 game's way to be fullscreen
	}
	struct wlr_box room = inside(window->screen->usable, &window->insets);
	fit_along(&box->x, &box->width, window->limits.min_width, room.x, room.width);
	fit_along(&box->y, &box->height, window->limits.min_height, room.y, room.height);
	bool changed = !wlr_box_equal(box, &before);
	if (changed && wlr_box_empty(&window->unfitted)) {
		window->unfitted = before;
		window->unfitted.x -= window->screen->box.x;
		window->unfitted.y -= window->screen->box.y;
	}
	return changed;
}

void placement_refit(struct window *window) {
	if (!wlr_box_empty(&window->unfitted)) {
		window->floating = window->unfitted;
		window->floating.x += window->screen->box.x;
		window->floating.y += window->screen->box.y;
		window->unfitted = (struct wlr_box){0};
	}
	placement_fit(window);
}

void placement_settle(struct window *window) {
	if (window->placed_by_user) {
		placement_keep_in_reach(window);
	} else {
		placement_refit(window);
	}
}

void placement_keep_in_reach(struct window *window) {
	struct wlr_box room = inside(window->screen->usable, &window->insets);
	struct wlr_box *box = &window->floating;
	int width = max_int(box->width, 1), height = max_int(box->height, 1);
	box->x = clamp_int(box->x, room.x - width + min_int(width, IN_REACH),
		room.x + room.width - min_int(width, IN_REACH));
	box->y = clamp_int(box->y, room.y, room.y + room.height - min_int(height, IN_REACH));
}

bool placement_follow_box(struct window *window) {
	const struct wlr_box *box = &window->floating;
	struct shell_output *screen =
		shell_output_nearest(window->shell, box->x + box->width / 2.0, box->y + box->height / 2.0);
	if (!screen || screen == window->screen) {
		return false;
	}
	window->screen = screen;
	window->workspace = screen->workspace;
	return true;
}

void placement_move_to(struct window *window, struct shell_output *screen, int workspace) {
	struct shell_output *from = window->screen;
	window->screen = screen;
	window->workspace = workspace;
	if (screen && screen != from) {
		// Without a screen, the floating box is relative to the one that it will get.
		window->floating.x += screen->box.x - (from ? from->box.x : 0);
		window->floating.y += screen->box.y - (from ? from->box.y : 0);
		placement_refit(window);
	} else if (!screen && from) {
		window->floating.x -= from->box.x;
		window->floating.y -= from->box.y;
	}
}

void placement_evict(struct window *window, struct shell_output *screen) {
	struct shell_output *from = window->screen;
	if (!window->home.screen) {
		window->home.screen = from;
		window->home.workspace = window->workspace;
		window->home.floating = window->floating;
		window->home.floating.x -= from->box.x;
		window->home.floating.y -= from->box.y;
	}
	// What was in view stays in view.
	bool in_view = window->workspace == from->workspace;
	placement_move_to(window, screen, in_view && screen ? screen->workspace : window->workspace);
}

void placement_take_in(struct window *window, struct shell_output *screen) {
	if (window->home.screen) {
		bool in_view = window->home.workspace == window->home.screen->workspace;
		placement_move_to(window, screen, in_view ? screen->workspace : window->workspace);
		return;
	}
	// It was mapped while there was no screen.
	window->screen = screen;
	window->workspace = screen->workspace;
	place_floating(window);
	placement_fit(window);
	placement_move_to(window, screen, window->workspace);
}

void placement_return_home(struct window *window) {
	struct shell_output *screen = window->screen = window->home.screen;
	window->home.screen = NULL;
	window->floating = window->home.floating;
	window->floating.x += screen->box.x;
	window->floating.y += screen->box.y;
	placement_settle(window);
	placement_move_to(window, screen, window->home.workspace);
}

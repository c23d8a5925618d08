// Where layer-shell surfaces go on a screen, which are shown, and which take the keyboard.
#include "compositor/shell/layer_arrange.h"

#include "compositor/shell/shell_output.h"
#include "util/number.h"
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/types/wlr_scene.h>

#define ANCHOR(side) ZWLR_LAYER_SURFACE_V1_ANCHOR_##side
#define EXCLUSIVE ZWLR_LAYER_SURFACE_V1_KEYBOARD_INTERACTIVITY_EXCLUSIVE

enum stratum layer_surface_stratum(const struct wlr_layer_surface_v1_state *state) {
	static const enum stratum strata[] = {
		STRATUM_BACKGROUND, STRATUM_BOTTOM, STRATUM_TOP, STRATUM_OVERLAY};
	return strata[state->layer];
}

// One direction of a surface's request.
struct axis {
	bool at_start, at_end;
	int margin_start, margin_end;
	uint32_t length; // 0 to stretch
};

static void place_along(const struct axis *axis, int *start, int *length) {
	int room = *length;
	int before = axis->at_start ? clamp_far(axis->margin_start) : 0;
	int after = axis->at_end ? clamp_far(axis->margin_end) : 0;
	int wanted = axis->length < FARTHEST ? (int)axis->length : FARTHEST;
	*length = wanted ? wanted : max_int(room - before - after, 1);
	if (axis->at_start == axis->at_end) {
		*start += before + (room - before - after - *length) / 2;
	} else {
		*start += axis->at_start ? before : room - after - *length;
	}
}

// A zone counts along one edge only: the one anchored to, alone or with both its neighbours.
static void reserve_along(
	const struct axis *axis, const struct axis *across, int zone, int *start, int *length) {
	if (axis->at_start != axis->at_end && across->at_start == across->at_end) {
		int taken = clamp_int(
			clamp_far(zone) + clamp_far(axis->at_start ? axis->margin_start : axis->margin_end), 0,
			*length - 1);
		*start += axis->at_start ? taken : 0;
		*length -= taken;
	}
}

static void arrange_one(struct layer_surface *surface, struct wlr_box *usable) {
	const struct wlr_layer_surface_v1_state *state = &surface->wlr->current;
	struct axis x = {state->anchor & ANCHOR(LEFT), state->anchor & ANCHOR(RIGHT),
		state->margin.left, state->margin.right, state->desired_width};
	struct axis y = {state->anchor & ANCHOR(TOP), state->anchor & ANCHOR(BOTTOM), state->margin.top,
		state->margin.bottom, state->desired_height};
	struct wlr_box box = state->exclusive_zone < 0 ? surface->screen->box : *usable;
	place_along(&x, &box.x, &box.width);
	place_along(&y, &box.y, &box.height);
	if (box.width != surface->box.width || box.height != surface->box.height) {
		wlr_layer_surface_v1_configure(surface->wlr, box.width, box.height);
	}
	surface->box = box;
	wlr_scene_node_set_position(&surface->descriptor.tree->node, box.x, box.y);
	wlr_scene_node_set_position(&surface->menus.tree->node, box.x, box.y);
	if (state->exclusive_zone > 0 && surface->wlr->surface->mapped) {
		reserve_along(&x, &y, state->exclusive_zone, &usable->x, &usable->width);
		reserve_along(&y, &x, state->exclusive_zone, &usable->y, &usable->height);
	}
}

struct wlr_box layer_surfaces_arrange(struct shell_output *screen) {
	struct wlr_box usable = screen->box;
	// Those that reserve room go first, and higher layers before lower ones.
	for (int reserving = 1; reserving >= 0; reserving--) {
		for (int layer = ZWLR_LAYER_SHELL_V1_LAYER_OVERLAY; layer >= 0; layer--) {
			struct layer_surface *surface;
			wl_list_for_each(surface, &screen->layer_surfaces, link) {
				const struct wlr_layer_surface_v1_state *state = &surface->wlr->current;
				if (surface->wlr->initialized && (int)state->layer == layer &&
					(state->exclusive_zone > 0) == reserving) {
					arrange_one(surface, &usable);
				}
			}
		}
	}
	return usable;
}

static bool is_shown(const struct layer_surface *surface) {
	const struct wlr_layer_surface_v1_state *state = &surface->wlr->current;
	return !surface->screen->fullscreen || layer_surface_stratum(state) != STRATUM_TOP ||
		state->keyboard_interactive == EXCLUSIVE;
}

bool layer_surface_takes_keyboard(const struct layer_surface *surface) {
	return surface->wlr->surface->mapped && surface->wlr->current.keyboard_interactive &&
		is_shown(surface);
}

void layer_surfaces_show(struct shell_output *screen) {
	struct layer_surface *surface;
	wl_list_for_each(surface, &screen->layer_surfaces, link) {
		wlr_scene_node_set_enabled(&surface->descriptor.tree->node, is_shown(surface));
		wlr_scene_node_set_enabled(&surface->menus.tree->node, is_shown(surface));
	}
}

struct layer_surface *layer_surfaces_find_exclusive(struct shell *shell) {
	struct layer_surface *surface, *found = NULL;
	enum stratum highest = STRATUM_TOP;
	struct shell_output *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		wl_list_for_each(surface, &screen->layer_surfaces, link) {
			const struct wlr_layer_surface_v1_state *state = &surface->wlr->current;
			if (surface->wlr->surface->mapped && state->keyboard_interactive == EXCLUSIVE &&
				layer_surface_stratum(state) >= highest) {
				found = surface;
				highest = layer_surface_stratum(state);
			}
		}
	}
	return found;
}

void layer_surfaces_close(struct shell_output *screen) {
	struct layer_surface *surface, *next;
	wl_list_for_each_safe(surface, next, &screen->layer_surfaces, link) {
		wlr_layer_surface_v1_destroy(surface->wlr);
	}
}

#include "compositor/shell/layer_surface.h"

#include "compositor/composition/content.h"
#include "compositor/output/output.h"
#include "compositor/shell/screen.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/types/wlr_scene.h>

#define ANCHOR(side) ZWLR_LAYER_SURFACE_V1_ANCHOR_##side
#define EXCLUSIVE ZWLR_LAYER_SURFACE_V1_KEYBOARD_INTERACTIVITY_EXCLUSIVE

static enum stratum stratum_of(const struct wlr_layer_surface_v1_state *state) {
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
	wlr_scene_node_set_position(&surface->part.tree->node, box.x, box.y);
	wlr_scene_node_set_position(&surface->menus.tree->node, box.x, box.y);
	if (state->exclusive_zone > 0 && surface->wlr->surface->mapped) {
		reserve_along(&x, &y, state->exclusive_zone, &usable->x, &usable->width);
		reserve_along(&y, &x, state->exclusive_zone, &usable->y, &usable->height);
	}
}

struct wlr_box layer_surfaces_arrange(struct screen *screen) {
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
	return !surface->screen->fullscreen || stratum_of(state) != STRATUM_TOP ||
		state->keyboard_interactive == EXCLUSIVE;
}

bool layer_surface_takes_keyboard(const struct layer_surface *surface) {
	return surface->wlr->surface->mapped && surface->wlr->current.keyboard_interactive &&
		is_shown(surface);
}

void layer_surfaces_show(struct screen *screen) {
	struct layer_surface *surface;
	wl_list_for_each(surface, &screen->layer_surfaces, link) {
		wlr_scene_node_set_enabled(&surface->part.tree->node, is_shown(surface));
		wlr_scene_node_set_enabled(&surface->menus.tree->node, is_shown(surface));
	}
}

struct layer_surface *layer_surfaces_find_exclusive(struct shell *shell) {
	struct layer_surface *surface, *found = NULL;
	enum stratum highest = STRATUM_TOP;
	struct screen *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		wl_list_for_each(surface, &screen->layer_surfaces, link) {
			const struct wlr_layer_surface_v1_state *state = &surface->wlr->current;
			if (surface->wlr->surface->mapped && state->keyboard_interactive == EXCLUSIVE &&
				stratum_of(state) >= highest) {
				found = surface;
				highest = stratum_of(state);
			}
		}
	}
	return found;
}

static void restyle(struct layer_surface *surface) {
	struct rule_subject subject = {.namespace = surface->wlr->namespace};
	part_apply_rules(&surface->part, surface->screen->shell->config, &subject, 0);
	part_inherit_rules(&surface->menus, &surface->part.role);
}

void layer_surfaces_restyle(struct screen *screen) {
	struct layer_surface *surface;
	wl_list_for_each(surface, &screen->layer_surfaces, link) {
		restyle(surface);
	}
}

void layer_surfaces_close(struct screen *screen) {
	struct layer_surface *surface, *next;
	wl_list_for_each_safe(surface, next, &screen->layer_surfaces, link) {
		wlr_layer_surface_v1_destroy(surface->wlr);
	}
}

// Debian's wlroots has this check turned off.
static bool has_size(const struct wlr_layer_surface_v1_state *state) {
	const uint32_t across = ZWLR_LAYER_SURFACE_V1_ANCHOR_LEFT | ZWLR_LAYER_SURFACE_V1_ANCHOR_RIGHT;
	const uint32_t down = ZWLR_LAYER_SURFACE_V1_ANCHOR_TOP | ZWLR_LAYER_SURFACE_V1_ANCHOR_BOTTOM;
	return (state->desired_width || (state->anchor & across) == across) &&
		(state->desired_height || (state->anchor & down) == down);
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, commit);
	struct wlr_layer_surface_v1 *wlr = surface->wlr;
	if (wlr->initialized && !has_size(&wlr->current)) {
		wl_resource_post_error(wlr->resource, ZWLR_LAYER_SURFACE_V1_ERROR_INVALID_SIZE,
			"a side of 0 needs an anchor at both its ends");
		return;
	}
	if (wlr->initial_commit) {
		surface->box = (struct wlr_box){0}; // so that it is configured
	}
	if (wlr->initial_commit || wlr->current.committed) {
		wlr_scene_node_reparent(
			&surface->part.tree->node, surface->screen->shell->strata[stratum_of(&wlr->current)]);
		screen_arrange(surface->screen);
	}
}

static void handle_map(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, map);
	if (layer_surface_takes_keyboard(surface)) {
		surface->screen->shell->focused_layer = surface;
	}
	screen_arrange(surface->screen);
}

static void handle_unmap(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, unmap);
	screen_arrange(surface->screen);
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, destroy);
	listener_remove(&surface->commit);
	listener_remove(&surface->map);
	listener_remove(&surface->unmap);
	listener_remove(&surface->destroy);
	wl_list_remove(&surface->link);
	surface->wlr->surface->data = NULL;
	part_finish(&surface->menus);
	part_finish(&surface->part);
	free(surface);
}

void layer_surface_create(struct shell *shell, struct wlr_layer_surface_v1 *wlr) {
	struct screen *screen =
		wlr->output ? screen_of_wlr_output(shell, wlr->output) : shell->active_screen;
	if (!screen) {
		wlr_layer_surface_v1_destroy(wlr);
		return;
	}
	wlr->output = screen->output->wlr_output;
	surface_advise(wlr->surface, wlr->output);
	struct layer_surface *surface = xcalloc(1, sizeof(*surface));
	surface->screen = screen;
	surface->wlr = wlr;
	wl_list_insert(screen->layer_surfaces.prev, &surface->link);
	part_init(&surface->part, PART_LAYER_SURFACE,
		allocated(wlr_scene_tree_create(shell->strata[stratum_of(&wlr->pending)])), wlr->surface,
		wlr->namespace);
	allocated(wlr_scene_subsurface_tree_create(surface->part.tree, wlr->surface));
	part_init(&surface->menus, PART_OTHER,
		allocated(wlr_scene_tree_create(shell->strata[STRATUM_MENUS])), wlr->surface,
		wlr->namespace);
	wlr->surface->data = surface->menus.tree;
	restyle(surface);
	listener_add(&surface->commit, &wlr->surface->events.commit, handle_commit);
	listener_add(&surface->map, &wlr->surface->events.map, handle_map);
	listener_add(&surface->unmap, &wlr->surface->events.unmap, handle_unmap);
	listener_add(&surface->destroy, &wlr->events.destroy, handle_destroy);
}

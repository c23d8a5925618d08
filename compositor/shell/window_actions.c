// What can be done to a window that bears on others too: opening, closing, moving, maximising.
#include "compositor/shell/window_actions.h"

#include "compositor/shell/decoration.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/placement.h"
#include "compositor/shell/scene_sync.h"
#include "compositor/shell/stacking.h"
#include "config/config.h"
#include "util/alloc.h"
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>

#define MAX_REFUSALS 4

static void restack(struct shell *shell) {
	stacking_lift_on_top(shell);
	scene_sync_stack(shell, shell->cycling ? shell->focused : NULL);
}

void window_map(struct window *window, struct wlr_surface *surface, struct wlr_box body) {
	struct shell *shell = window->shell;
	struct wlr_scene_tree *tree = allocated(wlr_scene_tree_create(shell->strata[STRATUM_WINDOWS]));
	wlr_scene_node_set_enabled(&tree->node, false);
	descriptor_init(&window->descriptor, DESCRIPTOR_WINDOW, tree, surface, window->app_id);
	window->surface_tree = allocated(wlr_scene_subsurface_tree_create(tree, surface));
	surface->data = tree; // where its popups go
	window_set_body(window, body);
	window->mapped = true;
	wl_list_insert(shell->windows.prev, &window->link);
	wl_list_insert(shell->recent.prev, &window->recent_link);
	struct rule rule = window_rule(window);
	window->workspace = rule.workspace;
	window->on_top = rule.on_top;
	window->all_workspaces = rule.all_workspaces;
	window->insets = decoration_insets(window);
	placement_place(window);
	placement_follow_rule(window, &rule);
	restack(shell);
	window_apply(window);
	window_announce(window, WINDOW_OPENED);
	if (window_is_shown(window) && window->focus_policy == FOCUS_ALWAYS) {
		focus_window(window);
	}
	shell_sync(shell);
}

void window_unmap(struct window *window) {
	struct shell *shell = window->shell;
	window_announce(window, WINDOW_CLOSED);
	wl_list_remove(&window->link);
	wl_list_remove(&window->recent_link);
	struct window *other;
	wl_list_for_each(other, &shell->windows, link) {
		other->parent = other->parent == window ? window->parent : other->parent;
	}
	window->descriptor.attrs.surface->data = NULL;
	decoration_destroy(window);
	descriptor_finish(&window->descriptor);
	// It starts afresh if it is mapped again, but in the same place.
	*window = (struct window){.shell = shell,
		.impl = window->impl,
		.id = window->id,
		.placed = window->screen && !window->parent,
		.placed_by_user = window->placed_by_user && !window->parent,
		.floating = {window->floating.x, window->floating.y},
		.app_id = window->app_id,
		.title = window->title,
		.wants_decoration = window->wants_decoration};
	if (shell->focused == window) {
		shell->focused = NULL;
	}
	shell_sync(shell);
}

void window_set_parent(struct window *window, struct window *parent) {
	bool usable =
		parent && parent->mapped && window->mapped && !window_descends_from(parent, window);
	window->parent = usable ? parent : NULL;
	if (usable) {
		stacking_raise(window);
		restack(window->shell);
		window_send(window, parent->screen, parent->workspace);
	} else if (window->mapped) {
		shell_sync(window->shell);
	}
}

static void changed(struct window *window) {
	window_note_change(window);
	shell_sync(window->shell);
}

void window_set_tile(struct window *window, enum tile tile) {
	window->tile = tile;
	window->moving_edges = 0;
	changed(window);
}

void window_set_fullscreen(struct window *window, bool fullscreen) {
	window->fullscreen = fullscreen;
	window->moving_edges = 0;
	changed(window);
}

void window_set_minimized(struct window *window, bool minimized) {
	focus_end_cycle(window->shell);
	window->minimized = minimized;
	changed(window);
}

void window_set_on_top(struct window *window, bool on) {
	window->on_top = on;
	restack(window->shell);
	changed(window);
}

void window_set_all_workspaces(struct window *window, bool on) {
	window->all_workspaces = on;
	struct window *each;
	wl_list_for_each(each, &window->shell->windows, link) {
		if (!on && window->parent && window_descends_from(each, window)) {
			each->workspace = window->parent->workspace;
		}
	}
	changed(window);
}

void window_resize(struct window *window, struct wlr_box box, uint32_t moving_edges) {
	bool floated = !window->tile && !window->fullscreen;
	window->tile = TILE_NONE;
	window->fullscreen = false;
	window->floating = placement_within_limits(window, box, moving_edges);
	window->moving_edges = moving_edges;
	window->home.screen = NULL;
	window->placed_by_user = true;
	window->unfitted = (struct wlr_box){0};
	if (placement_follow_box(window) || !floated) {
		changed(window);
	} else {
		window_apply(window);
	}
}

void window_request_box(struct window *window, struct wlr_box box) {
	bool moves = box.x != window->floating.x || box.y != window->floating.y;
	bool again = box.width == window->unfitted.width && box.height == window->unfitted.height;
	window->refusals = again ? window->refusals + 1 : 0;
	window->unfitted = (struct wlr_box){0};
	window->floating = placement_within_limits(window, box, 0);
	window->moving_edges = 0;
	// Some programs ask again after every refusal, and would never stop.
	window->placed_by_user = window->refusals >= MAX_REFUSALS || (window->placed_by_user && !moves);
	bool crossed = moves && window->shown && placement_follow_box(window);
	if (window->screen && !window->placed_by_user) {
		placement_fit(window);
	}
	(crossed ? changed : window_apply)(window);
}

void window_move(struct window *window, int x, int y) {
	window_resize(
		window, (struct wlr_box){x, y, window->floating.width, window->floating.height}, 0);
}

void window_send(struct window *window, struct shell_output *screen, int workspace) {
	struct window *each;
	wl_list_for_each(each, &window->shell->windows, link) {
		if (window_descends_from(each, window) &&
			(each->screen != screen || each->workspace != workspace)) {
			each->home.screen = NULL;
			placement_move_to(each, screen, workspace);
			window_note_change(each);
		}
	}
	shell_sync(window->shell);
}

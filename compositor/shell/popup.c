#include "compositor/shell/popup.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/focus.h"
#include "compositor/shell/part.h"
#include "compositor/shell/screen.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_xdg_shell.h>

struct popup {
	struct part part; // no tree until the first commit, when its parent is known
	struct shell *shell;
	struct wlr_xdg_popup *xdg;
	struct wl_listener commit, reposition, destroy, tree_destroy, composed, map, unmap;
	int parent_x, parent_y; // when it was last constrained
};

// Keeps the popup on the screen that its anchor is on, and configures it.
static void constrain(struct popup *popup) {
	struct wlr_xdg_popup_configure *scheduled = &popup->xdg->scheduled;
	int x = 0, y = 0;
	wlr_scene_node_coords(&popup->part.tree->node.parent->node, &x, &y);
	popup->parent_x = x;
	popup->parent_y = y;
	wlr_xdg_positioner_rules_get_geometry(&scheduled->rules, &scheduled->geometry);
	const struct wlr_box *anchor = &scheduled->rules.anchor_rect;
	struct screen *screen =
		screen_nearest(popup->shell, (double)x + anchor->x, (double)y + anchor->y);
	if (screen) {
		struct wlr_box room = screen->box;
		room.x = (int)((unsigned)room.x - x);
		room.y = (int)((unsigned)room.y - y);
		wlr_xdg_positioner_rules_unconstrain_box(&scheduled->rules, &room, &scheduled->geometry);
	}
	wlr_xdg_surface_schedule_configure(popup->xdg->base);
}

static void handle_tree_destroy(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, tree_destroy);
	listener_remove(&popup->tree_destroy);
	popup->xdg->base->surface->data = NULL;
	popup->part.tree = NULL;
}

static const struct role *role_around(const struct wlr_scene_tree *tree) {
	while (tree && !tree->node.data) {
		tree = tree->node.parent;
	}
	return tree ? tree->node.data : NULL;
}

static bool enter_scene(struct popup *popup) {
	struct wlr_scene_tree *parent = popup->xdg->parent ? popup->xdg->parent->data : NULL;
	const struct role *owner = role_around(parent);
	if (!owner || popup->shell->locked) {
		return false;
	}
	struct wlr_surface *surface = popup->xdg->base->surface;
	part_finish(&popup->part);
	part_init(&popup->part, PART_OTHER,
		allocated(wlr_scene_xdg_surface_create(parent, popup->xdg->base)), surface, owner->name);
	part_inherit_rules(&popup->part, owner);
	surface->data = popup->part.tree;
	listener_add(&popup->tree_destroy, &popup->part.tree->node.events.destroy, handle_tree_destroy);
	return true;
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, commit);
	if (popup->xdg->base->initial_commit) {
		if (!popup->part.tree && !enter_scene(popup)) {
			wlr_xdg_popup_destroy(popup->xdg); // its parent is not mapped, or the screen is locked
			return;
		}
		constrain(popup);
	}
	struct wlr_box body;
	wlr_xdg_surface_get_geometry(popup->xdg->base, &body);
	struct role *role = &popup->part.role;
	role->body_x = body.x;
	role->body_y = body.y;
	role->body_width = body.width;
	role->body_height = body.height;
}

static void handle_reposition(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, reposition);
	if (popup->part.tree && popup->xdg->base->initialized) {
		constrain(popup);
	}
}

static bool has_keyboard(const struct popup *popup, const struct wlr_surface *surface) {
	return surface && popup->shell->keyboard_focus == surface;
}

// A menu takes the keyboard only from its parent.
static void handle_map(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, map);
	if (popup->xdg->seat && has_keyboard(popup, popup->xdg->parent)) {
		popup->shell->focused_popup = popup->xdg->base->surface;
		popup->shell->popup_owner =
			popup->shell->popup_owner ? popup->shell->popup_owner : popup->xdg->parent;
		focus_update(popup->shell);
	}
}

static void handle_unmap(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, unmap);
	struct shell *shell = popup->shell;
	if (shell->focused_popup == popup->xdg->base->surface) {
		struct wlr_surface *parent = popup->xdg->parent;
		shell->focused_popup = parent != shell->popup_owner && parent->mapped ? parent : NULL;
		focus_update(shell);
	}
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, composed);
	int x = 0, y = 0;
	if (popup->part.tree && popup->xdg->base->initialized && popup->xdg->scheduled.rules.reactive) {
		wlr_scene_node_coords(&popup->part.tree->node.parent->node, &x, &y);
		if (x != popup->parent_x || y != popup->parent_y) {
			constrain(popup);
		}
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, destroy);
	listener_remove(&popup->commit);
	listener_remove(&popup->map);
	listener_remove(&popup->unmap);
	listener_remove(&popup->composed);
	listener_remove(&popup->reposition);
	listener_remove(&popup->destroy);
	part_finish(&popup->part);
	free(popup);
}

void popup_create(struct shell *shell, struct wlr_xdg_popup *xdg) {
	struct popup *popup = xcalloc(1, sizeof(*popup));
	popup->shell = shell;
	popup->xdg = xdg;
	listener_add(&popup->commit, &xdg->base->surface->events.commit, handle_commit);
	listener_add(&popup->composed, &shell->outputs->events.composed, handle_composed);
	listener_add(&popup->map, &xdg->base->surface->events.map, handle_map);
	listener_add(&popup->unmap, &xdg->base->surface->events.unmap, handle_unmap);
	listener_add(&popup->reposition, &xdg->events.reposition, handle_reposition);
	listener_add(&popup->destroy, &xdg->events.destroy, handle_destroy);
}

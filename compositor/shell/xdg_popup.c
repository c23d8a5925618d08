// An xdg-shell popup.
#include "compositor/shell/xdg_popup.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/keyboard_focus.h"
#include "compositor/shell/scene_descriptor.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_xdg_shell.h>

struct popup {
	struct scene_descriptor descriptor; // no tree until the first commit, when its parent is known
	struct shell *shell;
	struct wlr_xdg_popup *xdg;
	// Holds the tree, at its parent's origin. It is in the parent's tree, or for a window's menu
	// that has the keyboard, above the bars.
	struct wlr_scene_tree *holder;
	struct wl_listener commit, reposition, destroy, tree_destroy, holder_destroy, composed, map,
		unmap, keyboard_focus;
	struct wlr_box room; // relative to its parent, when it was last constrained
};

// On the screen that its anchor is on. A window's popups keep clear of the bars.
static struct wlr_box find_room(const struct popup *popup) {
	int x = 0, y = 0;
	wlr_scene_node_coords(&popup->holder->node, &x, &y);
	const struct wlr_box *anchor = &popup->xdg->scheduled.rules.anchor_rect;
	const struct shell_output *screen =
		shell_output_nearest(popup->shell, (double)x + anchor->x, (double)y + anchor->y);
	if (!screen) {
		return (struct wlr_box){0};
	}
	struct wlr_surface *root = popup->xdg->parent;
	for (const struct wlr_xdg_popup *elder;
		root && (elder = wlr_xdg_popup_try_from_wlr_surface(root));) {
		root = elder->parent;
	}
	const struct window *window = window_of_surface(popup->shell, root);
	struct wlr_box room = window && !screen->fullscreen ? screen->usable : screen->box;
	room.x = (int)((unsigned)room.x - x);
	room.y = (int)((unsigned)room.y - y);
	return room;
}

// Keeps the popup in its room, as far as its positioner allows, and configures it.
static void constrain(struct popup *popup) {
	struct wlr_xdg_popup_configure *scheduled = &popup->xdg->scheduled;
	wlr_xdg_positioner_rules_get_geometry(&scheduled->rules, &scheduled->geometry);
	popup->room = find_room(popup);
	if (!wlr_box_empty(&popup->room)) {
		wlr_xdg_positioner_rules_unconstrain_box(
			&scheduled->rules, &popup->room, &scheduled->geometry);
	}
	wlr_xdg_surface_schedule_configure(popup->xdg->base);
}

// A dock that reserves no room would hide a menu all the same.
static void follow_parent(struct popup *popup) {
	struct shell *shell = popup->shell;
	struct wlr_surface *parent = popup->xdg->parent;
	struct wlr_scene_tree *home = parent ? parent->data : NULL;
	if (!popup->holder || !home) {
		return;
	}
	bool lifted = popup->xdg->seat && shell->focused_popup && shell->popup_owner == parent &&
		window_of_surface(shell, parent);
	int x = 0, y = 0;
	if (lifted) {
		wlr_scene_node_coords(&home->node, &x, &y);
	}
	struct wlr_scene_node *node = &popup->holder->node;
	struct wlr_scene_tree *tree = lifted ? shell->strata[STRATUM_MENUS] : home;
	if (node->parent != tree || node->x != x || node->y != y) {
		wlr_scene_node_reparent(node, tree);
		wlr_scene_node_set_position(node, x, y);
		outputs_schedule(shell->outputs);
	}
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, keyboard_focus);
	follow_parent(popup);
}

static void handle_holder_destroy(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, holder_destroy);
	listener_remove(&popup->holder_destroy);
	popup->holder = NULL;
}

static void leave_scene(struct popup *popup) {
	descriptor_finish(&popup->descriptor);
	wlr_scene_node_destroy(popup->holder ? &popup->holder->node : NULL);
}

static void handle_tree_destroy(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, tree_destroy);
	listener_remove(&popup->tree_destroy);
	popup->xdg->base->surface->data = NULL;
	popup->descriptor.tree = NULL;
}

static const struct scene_attributes *attrs_around(const struct wlr_scene_tree *tree) {
	while (tree && !tree->node.data) {
		tree = tree->node.parent;
	}
	return tree ? tree->node.data : NULL;
}

static bool enter_scene(struct popup *popup) {
	struct wlr_scene_tree *parent = popup->xdg->parent ? popup->xdg->parent->data : NULL;
	const struct scene_attributes *owner = attrs_around(parent);
	if (!owner || popup->shell->locked) {
		return false;
	}
	struct wlr_surface *surface = popup->xdg->base->surface;
	leave_scene(popup);
	popup->holder = allocated(wlr_scene_tree_create(parent));
	listener_add(
		&popup->holder_destroy, &popup->holder->node.events.destroy, handle_holder_destroy);
	descriptor_init(&popup->descriptor, DESCRIPTOR_OTHER,
		allocated(wlr_scene_xdg_surface_create(popup->holder, popup->xdg->base)), surface,
		owner->name);
	descriptor_inherit_rules(&popup->descriptor, owner);
	surface->data = popup->descriptor.tree;
	listener_add(
		&popup->tree_destroy, &popup->descriptor.tree->node.events.destroy, handle_tree_destroy);
	return true;
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, commit);
	if (popup->xdg->base->initial_commit) {
		if (!popup->descriptor.tree && !enter_scene(popup)) {
			wlr_xdg_popup_destroy(popup->xdg); // its parent is not mapped, or the screen is locked
			return;
		}
		constrain(popup);
	}
	struct wlr_box body;
	wlr_xdg_surface_get_geometry(popup->xdg->base, &body);
	struct scene_attributes *attrs = &popup->descriptor.attrs;
	attrs->body_x = body.x;
	attrs->body_y = body.y;
	attrs->body_width = body.width;
	attrs->body_height = body.height;
}

static void handle_reposition(struct wl_listener *listener, void *data) {
	struct popup *popup = wl_container_of(listener, popup, reposition);
	if (popup->descriptor.tree && popup->xdg->base->initialized) {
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
	follow_parent(popup);
	if (!popup->descriptor.tree || !popup->xdg->base->initialized) {
		return;
	}
	struct wlr_box room = find_room(popup), inside;
	if (wlr_box_empty(&room) || wlr_box_equal(&room, &popup->room)) {
		return;
	}
	if (popup->xdg->scheduled.rules.reactive) {
		constrain(popup);
		return;
	}
	// Any other may not be moved. So one that a change of the screen would cut off is dismissed.
	const struct wlr_box *box = &popup->xdg->scheduled.geometry;
	bool shrank = room.width < popup->room.width || room.height < popup->room.height;
	popup->room = room;
	if (shrank && popup->xdg->seat &&
		!(wlr_box_intersection(&inside, box, &room) && wlr_box_equal(&inside, box))) {
		xdg_popup_send_popup_done(popup->xdg->resource);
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
	listener_remove(&popup->keyboard_focus);
	leave_scene(popup);
	free(popup);
}

void popup_create(struct shell *shell, struct wlr_xdg_popup *xdg) {
	struct popup *popup = xcalloc(1, sizeof(*popup));
	popup->shell = shell;
	popup->xdg = xdg;
	listener_add(&popup->commit, &xdg->base->surface->events.commit, handle_commit);
	listener_add(&popup->composed, &shell->outputs->events.composed, handle_composed);
	listener_add(&popup->keyboard_focus, &shell->events.keyboard_focus, handle_keyboard_focus);
	listener_add(&popup->map, &xdg->base->surface->events.map, handle_map);
	listener_add(&popup->unmap, &xdg->base->surface->events.unmap, handle_unmap);
	listener_add(&popup->reposition, &xdg->events.reposition, handle_reposition);
	listener_add(&popup->destroy, &xdg->events.destroy, handle_destroy);
}

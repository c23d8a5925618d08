// An X11 window that places itself, has no frame and is on every workspace.
#include "compositor/shell/x11/unmanaged.h"

#include "compositor/shell/output_tracking.h"
#include "compositor/shell/scene_sync.h"
#include "compositor/shell/window.h"
#include "compositor/shell/x11/output_layout.h"
#include "config/config.h"
#include "util/alloc.h"

#include <wlr/types/wlr_scene.h>
#include <wlr/util/edges.h>

static enum stratum stratum_of(enum x11_type type) {
	if (type == X11_DESKTOP) {
		return STRATUM_BOTTOM;
	}
	return type == X11_DOCK ? STRATUM_TOP : STRATUM_MENUS;
}

static struct wlr_box box_of(const struct x11_unmanaged *unmanaged) {
	const struct wlr_xwayland_surface *xsurface = unmanaged->xsurface;
	const struct x11_layout *layout = unmanaged->xwayland->layout;
	return (struct wlr_box){
		xsurface->x + layout->x, xsurface->y + layout->y, xsurface->width, xsurface->height};
}

static enum focus_policy policy_of(const struct x11_unmanaged *unmanaged) {
	return x11_focus_policy(&unmanaged->xwayland->atoms, unmanaged->xsurface);
}

static uint32_t strut_edge(const xcb_ewmh_wm_strut_partial_t *strut) {
	if (!strut) {
		return WLR_EDGE_NONE;
	}
	return (strut->top ? WLR_EDGE_TOP : 0) | (strut->bottom ? WLR_EDGE_BOTTOM : 0) |
		(strut->left ? WLR_EDGE_LEFT : 0) | (strut->right ? WLR_EDGE_RIGHT : 0);
}

// Nothing ties a menu or a tooltip to its window, so it counts with every window of its program.
static bool is_protected(const struct x11_unmanaged *unmanaged) {
	const struct shell *shell = unmanaged->xwayland->shell;
	const struct wlr_xwayland_surface *xsurface = unmanaged->xsurface;
	struct rule_subject subject = {.app_id = xsurface->class, .title = xsurface->title};
	bool protected = !config_for_surface(shell->config, &subject).capture;
	const struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		const struct scene_attributes *attrs = &window->descriptor.attrs;
		const struct wlr_xwayland_surface *other =
			attrs->no_capture ? wlr_xwayland_surface_try_from_wlr_surface(attrs->surface) : NULL;
		protected |= other && other->pid == xsurface->pid;
	}
	return protected;
}

void x11_unmanaged_follow(struct x11_unmanaged *unmanaged) {
	struct shell *shell = unmanaged->xwayland->shell;
	struct wlr_xwayland_surface *xsurface = unmanaged->xsurface;
	struct wlr_box box = box_of(unmanaged);
	const struct shell_output *screen =
		shell_output_nearest(shell, box.x + box.width / 2.0, box.y + box.height / 2.0);
	struct wlr_scene_node *node = &unmanaged->descriptor.tree->node;
	wlr_scene_node_set_position(node, box.x, box.y);
	unmanaged->descriptor.attrs.no_capture = is_protected(unmanaged);
	wlr_scene_node_set_enabled(node, unmanaged->type != X11_DOCK || !screen || !screen->fullscreen);
	if (!node->enabled && shell->focused_menu == xsurface->surface) {
		shell->focused_menu = NULL;
		shell_sync(shell);
	}
	// One that overrides redirection sets X11's focus by itself.
	if (!xsurface->override_redirect) {
		wlr_xwayland_surface_activate(xsurface, shell->focused_menu == xsurface->surface);
	}
}

void x11_unmanaged_update(struct x11_unmanaged *unmanaged) {
	struct shell *shell = unmanaged->xwayland->shell;
	bool had_strut = unmanaged->strut.edges;
	unmanaged->strut.box = box_of(unmanaged);
	unmanaged->strut.edges = strut_edge(unmanaged->xsurface->strut_partial);
	if (had_strut || unmanaged->strut.edges) {
		shell_arrange_all(shell);
	}
	shell_sync(shell);
}

void x11_unmanaged_focus(struct x11_unmanaged *unmanaged) {
	if (policy_of(unmanaged) != FOCUS_NEVER) {
		unmanaged->xwayland->shell->focused_menu = unmanaged->xsurface->surface;
		shell_sync(unmanaged->xwayland->shell);
	}
}

void x11_unmanaged_map(struct x11_unmanaged *unmanaged, struct xwayland *xwayland,
	struct wlr_xwayland_surface *xsurface) {
	struct shell *shell = xwayland->shell;
	*unmanaged = (struct x11_unmanaged){.xwayland = xwayland,
		.xsurface = xsurface,
		.type = x11_type_of(&xwayland->atoms, xsurface)};
	descriptor_init(&unmanaged->descriptor,
		policy_of(unmanaged) == FOCUS_NEVER ? DESCRIPTOR_OTHER : DESCRIPTOR_FOCUSABLE,
		allocated(wlr_scene_tree_create(shell->strata[stratum_of(unmanaged->type)])),
		xsurface->surface, xsurface->class);
	allocated(wlr_scene_subsurface_tree_create(unmanaged->descriptor.tree, xsurface->surface));
	wl_list_insert(xwayland->unmanaged.prev, &unmanaged->link);
	wl_list_insert(&shell->struts, &unmanaged->strut.link);
	if (policy_of(unmanaged) == FOCUS_ALWAYS) {
		shell->focused_menu = xsurface->surface;
	}
	x11_unmanaged_update(unmanaged);
}

// The keyboard goes back to the menu that this one came from, or to a launcher such as dmenu.
static struct wlr_surface *find_heir(const struct x11_unmanaged *unmanaged) {
	struct wlr_surface *heir = NULL;
	const struct x11_unmanaged *other;
	wl_list_for_each(other, &unmanaged->xwayland->unmanaged, link) {
		if (policy_of(other) == FOCUS_ALWAYS && other->xsurface->pid == unmanaged->xsurface->pid) {
			heir = other->xsurface->surface;
			if (other->xsurface == unmanaged->xsurface->parent) {
				break;
			}
		}
	}
	return heir;
}

void x11_unmanaged_unmap(struct x11_unmanaged *unmanaged) {
	struct shell *shell = unmanaged->xwayland->shell;
	wl_list_remove(&unmanaged->link);
	wl_list_remove(&unmanaged->strut.link);
	if (shell->focused_menu == unmanaged->xsurface->surface) {
		shell->focused_menu = find_heir(unmanaged);
	}
	descriptor_finish(&unmanaged->descriptor);
	if (unmanaged->strut.edges) {
		shell_arrange_all(shell);
	}
	shell_sync(shell);
}

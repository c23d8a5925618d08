// A wlr-layer-shell surface: a wallpaper, bar, launcher or notification.
#include "compositor/shell/layer_surface.h"

#include "compositor/composition/surface_content.h"
#include "compositor/output/output.h"
#include "compositor/shell/layer_arrange.h"
#include "compositor/shell/output_tracking.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/types/wlr_scene.h>

static void restyle(struct layer_surface *surface) {
	struct rule_subject subject = {.namespace = surface->wlr->namespace};
	descriptor_apply_rules(&surface->descriptor, surface->screen->shell->config, &subject, 0);
	descriptor_inherit_rules(&surface->menus, &surface->descriptor.attrs);
	surface->menus.attrs.no_capture = surface->descriptor.attrs.no_capture;
}

void layer_surfaces_restyle(struct shell_output *screen) {
	struct layer_surface *surface;
	wl_list_for_each(surface, &screen->layer_surfaces, link) {
		restyle(surface);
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
		wlr_scene_node_reparent(&surface->descriptor.tree->node,
			surface->screen->shell->strata[layer_surface_stratum(&wlr->current)]);
		shell_output_arrange(surface->screen);
	}
}

static void handle_map(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, map);
	if (layer_surface_takes_keyboard(surface)) {
		surface->screen->shell->focused_layer = surface;
	}
	shell_output_arrange(surface->screen);
}

static void handle_unmap(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, unmap);
	shell_output_arrange(surface->screen);
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct layer_surface *surface = wl_container_of(listener, surface, destroy);
	listener_remove(&surface->commit);
	listener_remove(&surface->map);
	listener_remove(&surface->unmap);
	listener_remove(&surface->destroy);
	wl_list_remove(&surface->link);
	surface->wlr->surface->data = NULL;
	descriptor_finish(&surface->menus);
	descriptor_finish(&surface->descriptor);
	free(surface);
}

void layer_surface_create(struct shell *shell, struct wlr_layer_surface_v1 *wlr) {
	struct shell_output *screen =
		wlr->output ? shell_output_of_wlr_output(shell, wlr->output) : shell->active_screen;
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
	descriptor_init(&surface->descriptor, DESCRIPTOR_LAYER_SURFACE,
		allocated(wlr_scene_tree_create(shell->strata[layer_surface_stratum(&wlr->pending)])),
		wlr->surface, wlr->namespace);
	allocated(wlr_scene_subsurface_tree_create(surface->descriptor.tree, wlr->surface));
	descriptor_init(&surface->menus, DESCRIPTOR_OTHER,
		allocated(wlr_scene_tree_create(shell->strata[STRATUM_MENUS])), wlr->surface,
		wlr->namespace);
	wlr->surface->data = surface->menus.tree;
	restyle(surface);
	listener_add(&surface->commit, &wlr->surface->events.commit, handle_commit);
	listener_add(&surface->map, &wlr->surface->events.map, handle_map);
	listener_add(&surface->unmap, &wlr->surface->events.unmap, handle_unmap);
	listener_add(&surface->destroy, &wlr->events.destroy, handle_destroy);
}

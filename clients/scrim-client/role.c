// Makes a surface a window, a layer surface, a subsurface or a popup.
#include "clients/scrim-client/role.h"

#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/receiver.h"
#include "util/alloc.h"
#include "wlr-layer-shell-unstable-v1-client-protocol.h"
#include "xdg-decoration-unstable-v1-client-protocol.h"
#include "xdg-shell-client-protocol.h"

#include <string.h>

static void note_configure(struct surface *surface, uint32_t serial) {
	surface->serial = serial;
	surface->configured = surface->dirty = true;
}

static void handle_xdg_configure(void *data, struct xdg_surface *xdg, uint32_t serial) {
	note_configure(data, serial);
}

static void handle_toplevel_configure(void *data, struct xdg_toplevel *toplevel, int32_t width,
	int32_t height, struct wl_array *states) {
	static const char *const names[] = {
		NULL, "maximized", "fullscreen", "resizing", "activated", "tiled"};
	struct surface *surface = data;
	surface->configured_width = width;
	surface->configured_height = height;
	struct error text = {""};
	const uint32_t *state;
	wl_array_for_each(state, states) {
		if (*state < LENGTH(names) && names[*state]) {
			error_set(&text, "%s %s", text.text, names[*state]);
		}
	}
	surface_log(surface, "configure %dx%d%s", width, height, text.text);
}

static void handle_close(void *data, struct xdg_toplevel *toplevel) {
	surface_log(data, "close");
}

static void handle_popup_configure(
	void *data, struct xdg_popup *popup, int32_t x, int32_t y, int32_t width, int32_t height) {
	surface_log(data, "configure %dx%d at %d,%d", width, height, x, y);
}

static void handle_popup_done(void *data, struct xdg_popup *popup) {
	struct surface *surface = data;
	surface_log(surface, "close");
	surface->visible = false;
	surface->configured = true; // none will come
	surface->attached = (struct buffer_kind){0};
}

static void handle_repositioned(void *data, struct xdg_popup *popup, uint32_t token) {
}

static void handle_layer_configure(void *data, struct zwlr_layer_surface_v1 *layer, uint32_t serial,
	uint32_t width, uint32_t height) {
	struct surface *surface = data;
	surface->configured_width = surface->width ? 0 : (int)width;
	surface->configured_height = surface->height ? 0 : (int)height;
	surface_log(surface, "configure %ux%u", width, height);
	note_configure(surface, serial);
}

static void handle_layer_closed(void *data, struct zwlr_layer_surface_v1 *layer) {
	handle_popup_done(data, NULL);
}

static bool find_output(
	const struct surface *surface, struct wl_output **output, struct error *error) {
	const struct screen *screen;
	wl_list_for_each(screen, &surface->client->screens, link) {
		if (surface->output && strcmp(screen->name, surface->output) == 0) {
			*output = screen->output;
		}
	}
	return !surface->output || *output ||
		fail(error, "there is no output called '%s'", surface->output);
}

static bool make_xdg_surface(struct surface *surface, struct error *error) {
	static const struct xdg_surface_listener listener = {handle_xdg_configure};
	if (!client_needs(surface->client, wm_base, error)) {
		return false;
	}
	surface->xdg = xdg_wm_base_get_xdg_surface(surface->client->wm_base, surface->wl);
	xdg_surface_add_listener(surface->xdg, &listener, surface);
	return true;
}

static bool make_window(struct surface *surface, struct error *error) {
	static const struct xdg_toplevel_listener listener = {
		.configure = handle_toplevel_configure, .close = handle_close};
	if (!make_xdg_surface(surface, error)) {
		return false;
	}
	surface->toplevel = xdg_surface_get_toplevel(surface->xdg);
	xdg_toplevel_add_listener(surface->toplevel, &listener, surface);
	// Scrim would shrink it to fit the screen before it has been put where the script says.
	surface->pinned = surface->placed;
	if (surface->pinned) {
		xdg_toplevel_set_min_size(surface->toplevel, surface->width, surface->height);
	}
	if (surface->decorated) {
		if (!client_needs(surface->client, decorations, error)) {
			return false;
		}
		surface->decoration = zxdg_decoration_manager_v1_get_toplevel_decoration(
			surface->client->decorations, surface->toplevel);
	}
	return true;
}

static bool make_popup(struct surface *surface, struct error *error) {
	static const struct xdg_popup_listener listener = {
		handle_popup_configure, handle_popup_done, handle_repositioned};
	struct client *client = surface->client;
	struct surface *parent = surface->parent;
	if (parent->kind == SURFACE_SUBSURFACE || !parent->attached.width) {
		return fail(error,
			"the parent of the popup %s must be a window, layer or popup that a frame has shown",
			surface->name);
	}
	if (!make_xdg_surface(surface, error)) {
		return false;
	}
	struct xdg_positioner *positioner = xdg_wm_base_create_positioner(client->wm_base);
	xdg_positioner_set_size(positioner, surface->width, surface->height);
	xdg_positioner_set_anchor_rect(positioner, 0, 0, 1, 1);
	xdg_positioner_set_anchor(positioner, XDG_POSITIONER_ANCHOR_TOP_LEFT);
	xdg_positioner_set_gravity(positioner, XDG_POSITIONER_GRAVITY_BOTTOM_RIGHT);
	xdg_positioner_set_offset(positioner, surface->x, surface->y);
	xdg_positioner_set_constraint_adjustment(positioner,
		XDG_POSITIONER_CONSTRAINT_ADJUSTMENT_SLIDE_X |
			XDG_POSITIONER_CONSTRAINT_ADJUSTMENT_SLIDE_Y);
	surface->popup = xdg_surface_get_popup(surface->xdg, parent->xdg, positioner);
	xdg_positioner_destroy(positioner);
	xdg_popup_add_listener(surface->popup, &listener, surface);
	if (parent->layer_surface) {
		zwlr_layer_surface_v1_get_popup(parent->layer_surface, surface->popup);
	}
	if (surface->grab && client->seat) {
		xdg_popup_grab(surface->popup, client->seat, receiver_serial(client));
	}
	return true;
}

static bool make_layer(struct surface *surface, struct error *error) {
	static const struct zwlr_layer_surface_v1_listener listener = {
		handle_layer_configure, handle_layer_closed};
	struct wl_output *output = NULL;
	if (!client_needs(surface->client, layer_shell, error) ||
		!find_output(surface, &output, error)) {
		return false;
	}
	surface->layer_surface = zwlr_layer_shell_v1_get_layer_surface(surface->client->layer_shell,
		surface->wl, output, surface->layer, surface->app_id ? surface->app_id : surface->name);
	zwlr_layer_surface_v1_add_listener(surface->layer_surface, &listener, surface);
	return true;
}

static bool make_subsurface(struct surface *surface, struct error *error) {
	if (!client_needs(surface->client, subcompositor, error)) {
		return false;
	}
	surface->subsurface = wl_subcompositor_get_subsurface(
		surface->client->subcompositor, surface->wl, surface->parent->wl);
	wl_subsurface_set_desync(surface->subsurface);
	surface->parent->has_subsurfaces = true;
	if (surface->below) {
		wl_subsurface_place_below(surface->subsurface, surface->parent->wl);
	}
	return true;
}

static void send_layer_state(struct surface *surface) {
	struct zwlr_layer_surface_v1 *layer = surface->layer_surface;
	uint32_t anchor = surface->anchor;
	uint32_t across = ZWLR_LAYER_SURFACE_V1_ANCHOR_LEFT | ZWLR_LAYER_SURFACE_V1_ANCHOR_RIGHT;
	uint32_t down = ZWLR_LAYER_SURFACE_V1_ANCHOR_TOP | ZWLR_LAYER_SURFACE_V1_ANCHOR_BOTTOM;
	zwlr_layer_surface_v1_set_anchor(
		layer, anchor | (surface->width ? 0 : across) | (surface->height ? 0 : down));
	zwlr_layer_surface_v1_set_size(layer, surface->width, surface->height);
	zwlr_layer_surface_v1_set_margin(layer, surface->y, 0, 0, surface->x);
	zwlr_layer_surface_v1_set_exclusive_zone(layer, surface->exclusive ? surface->exclusive : -1);
	zwlr_layer_surface_v1_set_keyboard_interactivity(layer, surface->keyboard);
	if (zwlr_layer_surface_v1_get_version(layer) >= ZWLR_LAYER_SURFACE_V1_SET_LAYER_SINCE_VERSION) {
		zwlr_layer_surface_v1_set_layer(layer, surface->layer);
	}
}

void role_request_state(struct surface *surface, int before) {
	struct wl_output *output = NULL;
	struct error unused;
	find_output(surface, &output, &unused);
	if (surface->window_state == STATE_FULLSCREEN) {
		xdg_toplevel_set_fullscreen(surface->toplevel, output);
	} else if (surface->window_state == STATE_MINIMIZED) {
		xdg_toplevel_set_minimized(surface->toplevel);
	} else if (before == STATE_FULLSCREEN) {
		xdg_toplevel_unset_fullscreen(surface->toplevel);
	}
	if (surface->window_state == STATE_MAXIMIZED) {
		xdg_toplevel_set_maximized(surface->toplevel);
	} else if (surface->window_state == STATE_NORMAL && before == STATE_MAXIMIZED) {
		xdg_toplevel_unset_maximized(surface->toplevel);
	}
}

static void send_window_identity(struct surface *surface) {
	xdg_toplevel_set_app_id(surface->toplevel, surface->app_id ? surface->app_id : surface->name);
	xdg_toplevel_set_title(surface->toplevel, surface->title ? surface->title : surface->name);
	if (surface->parent && surface->parent->toplevel) {
		xdg_toplevel_set_parent(surface->toplevel, surface->parent->toplevel);
	}
	role_request_state(surface, STATE_NORMAL);
}

bool role_configure(struct surface *surface, struct error *error) {
	static bool (*const makers[])(struct surface *, struct error *) = {
		make_window, make_layer, make_subsurface, make_popup};
	if (surface->configured) {
		return true;
	}
	if (!surface->xdg && !surface->layer_surface && !surface->subsurface &&
		!makers[surface->kind](surface, error)) {
		return false;
	}
	if (surface->subsurface) {
		return surface->configured = true;
	}
	if (surface->toplevel) {
		send_window_identity(surface);
	} else if (surface->layer_surface) {
		send_layer_state(surface);
	}
	wl_surface_commit(surface->wl);
	return client_wait_for(surface->client, &surface->configured, "a configure event", error);
}

void role_send_state(struct surface *surface, int width, int height) {
	if (surface->xdg) {
		xdg_surface_set_window_geometry(
			surface->xdg, surface->margin, surface->margin, width, height);
		if (surface->serial) {
			xdg_surface_ack_configure(surface->xdg, surface->serial);
		}
	} else if (surface->layer_surface) {
		send_layer_state(surface);
		if (surface->serial) {
			zwlr_layer_surface_v1_ack_configure(surface->layer_surface, surface->serial);
		}
	} else if (surface->subsurface) {
		wl_subsurface_set_position(surface->subsurface, surface->x, surface->y);
		surface->parent->dirty = true; // the position is the parent's state
	}
	surface->serial = 0;
}

void role_destroy(struct surface *surface) {
	if (surface->decoration) {
		zxdg_toplevel_decoration_v1_destroy(surface->decoration);
	}
	if (surface->toplevel) {
		xdg_toplevel_destroy(surface->toplevel);
	}
	if (surface->popup) {
		xdg_popup_destroy(surface->popup);
	}
	if (surface->xdg) {
		xdg_surface_destroy(surface->xdg);
	}
	if (surface->layer_surface) {
		zwlr_layer_surface_v1_destroy(surface->layer_surface);
	}
	if (surface->subsurface) {
		wl_subsurface_destroy(surface->subsurface);
	}
}

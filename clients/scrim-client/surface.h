// A surface that a script has made. Changes are gathered here and sent by surface_commit().
#pragma once

#include "clients/scrim-client/buffer.h"
#include "util/alloc.h"

enum surface_kind {
	SURFACE_WINDOW,
	SURFACE_LAYER,
	SURFACE_SUBSURFACE,
	SURFACE_POPUP,
};

struct surface {
	struct client *client;
	struct wl_list link;
	char *name;
	enum surface_kind kind;
	struct surface *parent;
	struct wl_surface *wl; // its user data is this

	int width, height; // of the body; for a layer surface 0 stretches
	int x, y;
	bool placed; // a window is still to be moved to (x, y)
	bool pinned; // to its size, until then
	int margin; // around the body, for a shadow
	bool visible;
	bool dirty;
	bool committed; // in the last frame
	bool has_subsurfaces;

	struct paint paint;
	struct canvas canvas;
	bool repaint;
	struct rect animated; // what changes in each frame
	bool damage_all; // in each frame

	uint32_t format; // 0 chooses by the canvas
	enum memory memory;
	int fence; // an eventfd that commits wait for, or -1
	int scale, transform;
	int buffer_width, buffer_height; // if it is to be stretched
	struct rect crop;
	struct rect opaque;
	struct wl_list buffers;
	struct buffer_kind attached; // zeroes for none

	// Its role:
	bool configured;
	int configured_width, configured_height;
	uint32_t serial; // to acknowledge; 0 for none
	struct xdg_surface *xdg;
	struct xdg_toplevel *toplevel;
	struct zxdg_toplevel_decoration_v1 *decoration;
	struct xdg_popup *popup;
	struct wl_subsurface *subsurface;
	struct zwlr_layer_surface_v1 *layer_surface;
	char *title, *app_id, *output;
	int window_state; // STATE_*, of role.h
	int layer, keyboard, exclusive;
	uint32_t anchor;
	bool below, grab, decorated;
	int on_press; // PRESS_*, of role.h

	struct wp_viewport *viewport;
	struct wp_alpha_modifier_surface_v1 *alpha;
	struct wp_content_type_v1 *content_type;
	struct scrim_effects_v1 *effects;
	struct scrim_brightness_v1 *brightness;
	const char *brightness_status;
	uint32_t brightness_level;
	struct wl_array extras; // further proxies, which go with the surface
	bool watches_dmabuf, scanout_offered;

	struct wl_callback *frame;
	struct wl_list feedbacks;
	struct wl_array events; // char *, oldest first
};

struct surface *surface_create(struct client *client, enum surface_kind kind, const char *name);
// Its subsurfaces and popups go first.
void surface_destroy(struct surface *surface);
struct surface *surface_find(struct client *client, const char *name, struct error *error);

// Brings the canvas to the size that the surface now has.
bool surface_prepare_canvas(struct surface *surface, struct error *error);
bool surface_commit(struct surface *surface, struct error *error);

// The proxy is destroyed with the surface.
static inline void surface_keep(struct surface *surface, void *proxy) {
	*(void **)allocated(wl_array_add(&surface->extras, sizeof(proxy))) = proxy;
}

// One surface, colour or cursor on one output, as the scene has it. The later stages of a frame
// only read it, and keep their own state in a layer_table.
#pragma once

#include "renderer/image.h"
#include "renderer/renderer.h"

#include <wlr/util/addon.h>

enum layer_kind {
	LAYER_SURFACE,
	LAYER_TITLE,
	LAYER_BORDER,
	LAYER_BACKING,
	LAYER_CURSOR,
	LAYER_DIMMER,
	LAYER_SHADOW,
	LAYER_PANEL, // a menu, a list or a notice of ours
	LAYER_PANE, // the blur of a window with a title bar; reports count it as part of the surface
};

struct layer {
	enum layer_kind kind;
	uint64_t id; // never reused on its output; above 0
	size_t slot; // small; another layer may have it after this one
	struct layer_list *list;
	struct wl_list link; // struct layer_list.all
	const struct scene_attributes *attrs; // NULL for the cursor and the dimmer
	struct content *content; // NULL unless it is a surface
	struct wl_list content_link;

	struct wlr_box logical; // relative to the output, and not cut off at its edges
	int64_t logical_area; // of the part on the output
	struct render_layer draw; // in the output's buffer pixels
	struct wlr_box blur_reach; // what its blur takes in; empty if it has none
	bool on_pane; // its blur is done by that layer
	bool no_capture;
	bool video; // or a game; and opaque, but for its corners
	bool listed; // in the list's `stack`, at `index`
	size_t index;
	bool in_view; // a layer can be listed only because a blur takes it in

	// Since the last frame:
	bool changed; // in anything but its pixels
	bool committed;
	pixman_region32_t buffer_damage;
	pixman_region32_t damage; // the same, in the output's buffer pixels

	// private
	struct image picture; // of a title bar
	struct wlr_scene_node *node; // may be NULL
	struct wlr_addon addon; // on that
	uint64_t visited;
	size_t found_at;
	// What a surface's description was made from, apart from its own state.
	struct wlr_fbox described_at;
	uint64_t described_stamp;
};

// Whether a corner cuts it.
static inline bool layer_is_rounded(const struct layer *layer) {
	return layer->draw.shape.radius > 0;
}

// The app id or namespace; never NULL.
const char *layer_name(const struct layer *layer);

// The buffer that a plane would show, or NULL.
struct wlr_buffer *layer_buffer(const struct layer *layer);

bool layer_is_scaled(const struct layer *layer);
// Whether its buffer is only moved, by whole pixels.
bool layer_is_pixel_for_pixel(const struct layer *layer);

// Initialises `region` to what would show through a hole: its opaque part, with opaque corners.
void layer_uncut_opaque(const struct layer *layer, pixman_region32_t *region);

// False unless it is one colour all over. That is premultiplied, with the layer's opacity in it.
bool layer_get_color(const struct layer *layer, uint32_t *argb);

// Since the last frame.
int64_t layer_changed_pixels(const struct layer *layer);

// One surface, colour or cursor on one output, kept from frame to frame.
#pragma once

#include "compositor/composition/planner.h"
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
};

struct layer {
	enum layer_kind kind;
	uint64_t id; // never reused on its output; above 0
	struct layer_list *list;
	struct wl_list link; // struct layer_list.all
	const struct role *role; // NULL for the cursor and the dimmer
	struct content *content; // NULL unless it is a surface
	struct wl_list content_link;

	// What the scene says:
	struct wlr_box logical; // relative to the output, and not cut off at its edges
	int64_t logical_area; // of the part on the output
	struct render_layer draw; // in the output's buffer pixels
	struct wlr_box blur_reach; // what its blur takes in; empty if it has none
	bool video; // or a game; and opaque, but for its corners
	bool listed; // in the list's `stack`, at `index`
	size_t index;
	bool in_view; // a layer can be listed only because a blur takes it in

	// Since the last frame:
	bool changed; // in anything but its pixels
	bool committed;
	pixman_region32_t buffer_damage;
	pixman_region32_t damage; // the same, in the output's buffer pixels

	// The last plan:
	enum reason reason;
	enum place place;
	bool suits_plane; // it has one, or would with a better buffer
	double traffic; // pixels changed a second, recently

	// How the client target holds it (damage.c):
	struct drawn {
		bool present;
		enum presence presence;
		size_t order;
		struct wlr_box box;
	} drawn;
	int changes_alone; // how often in a row it has changed where the layers beneath had not

	// What the display has refused (validator.c):
	struct refusal {
		uint64_t era;
		uint32_t format;
		uint64_t modifier;
		bool scaled;
	} refusal;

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

struct wlr_scene_node;

// NULL if the node has none.
struct layer *layer_find(struct layer_list *list, struct wlr_scene_node *node);
// Finds or makes the layer of a node. With a NULL node it always makes one.
struct layer *layer_for_node(struct layer_list *list, struct wlr_scene_node *node,
	enum layer_kind kind, struct content *content);
void layer_destroy(struct layer *layer);

// Whether a corner cuts it.
static inline bool layer_is_rounded(const struct layer *layer) {
	return layer->draw.shape.radius > 0;
}

// Whether it is on a plane beneath a hole in the client target.
static inline bool layer_has_hole(const struct layer *layer) {
	return layer->draw.presence == PRESENCE_HOLE;
}

// The app id or namespace; never NULL.
const char *layer_name(const struct layer *layer);

// The buffer that a plane would show, or NULL.
struct wlr_buffer *layer_buffer(const struct layer *layer);

bool layer_is_scaled(const struct layer *layer);

// Since the last frame.
int64_t layer_changed_pixels(const struct layer *layer);

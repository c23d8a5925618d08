// One output's stack of layers, and what has changed in it since the last frame.
#pragma once

#include "compositor/composition/layer.h"
#include "renderer/image.h"

struct wlr_output;
struct wlr_scene_node;

struct layer_list {
	struct wlr_output *output;
	struct wl_list all; // struct layer.link; hidden ones too
	// Bottom to top, without what is wholly hidden. Between frames, a destroyed layer leaves NULL.
	struct layer **stack;
	size_t count;
	struct layer *cursor; // while we have to draw it
	float dimming; // the opacity of black over all but the cursor; the owner sets it

	// Since the last frame, of the layers in the stack:
	bool restacked; // one came, went or changed its place
	bool moved; // one changed in anything but its pixels
	bool damaged; // pixels changed
	bool committed; // a surface committed, and may be waiting to hear of a frame
	struct layer_span {
		size_t first, end;
	} span; // no layer outside these indices has changed or committed

	// scene_walk.c's:
	struct layer **found;
	size_t found_count, capacity;
	const struct scene_attributes *last_pane; // whose pane was found last, if any; only compared
	int blurs; // among those found
	bool reshaped; // what hides what may have changed
	struct layer *dimmer;
	struct image cursor_image;
	uint64_t last_id, visit;
	size_t slot_count;
	struct wl_array free_slots; // size_t
};

void layer_list_init(struct layer_list *list, struct wlr_output *output);
void layer_list_finish(struct layer_list *list);

// Destroys every layer.
void layer_list_clear(struct layer_list *list);

// Ends a frame: forgets what has changed.
void layer_list_settle(struct layer_list *list);

// NULL if the node has none.
struct layer *layer_find(struct layer_list *list, struct wlr_scene_node *node);
// Finds or makes the layer of a node. With a NULL node it always makes one.
struct layer *layer_for_node(struct layer_list *list, struct wlr_scene_node *node,
	enum layer_kind kind, struct content *content);
void layer_destroy(struct layer *layer);

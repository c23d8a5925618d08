// The fourth stage of a frame: works out what must be redrawn in the client target.
#pragma once

#include "compositor/composition/frame_plan.h"

struct layer_list;
struct backdrop_cache;

struct damage_tracker {
	// private
	struct layer_table layers; // struct layer_history
	struct wl_array drawn; // struct drawn_layer, by index in the last frame's stack
	struct wl_array vanished; // the same; those that have left their place since
};

void damage_tracker_init(struct damage_tracker *tracker);
void damage_tracker_finish(struct damage_tracker *tracker);

// Compares the layers that the plan puts in the target with those it held, and adds the difference
// to `damage`. It invalidates the parts of blurred backdrops, and of `cache`, that this reaches.
void damage_collect(struct damage_tracker *tracker, const struct layer_list *list,
	const struct frame_plan *plan, const struct backdrop_cache *cache, pixman_region32_t *damage);

// How often in a row the layer has changed where the layers beneath it had not.
int damage_changes_alone(const struct damage_tracker *tracker, const struct layer *layer);

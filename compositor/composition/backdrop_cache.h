// Keeps the picture beneath one busy translucent layer, so that the still layers there are blended
// once and not in every frame.
#pragma once

#include "compositor/composition/frame_plan.h"

struct damage_tracker;
struct layer_list;

struct backdrop_cache {
	struct backdrop *picture; // NULL while no layer is worth it
	uint64_t layer_id;
	int unused_for; // frames
};

void backdrop_cache_finish(struct backdrop_cache *cache);

// Gives the picture to the layer that gains most by it, if any. Call it between the plan and the
// collection of damage.
void backdrop_cache_assign(struct backdrop_cache *cache, const struct layer_list *list,
	const struct frame_plan *plan, const struct damage_tracker *tracker);

// NULL unless the layer has it.
static inline struct backdrop *backdrop_cache_picture_for(
	const struct backdrop_cache *cache, const struct layer *layer) {
	return layer->id == cache->layer_id ? cache->picture : NULL;
}

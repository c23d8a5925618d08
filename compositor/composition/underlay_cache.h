// Keeps the picture beneath one busy translucent layer, so that the still layers there are blended
// once and not in every frame.
#pragma once

#include "compositor/composition/frame_plan.h"

struct damage_tracker;
struct layer_list;

struct underlay_cache {
	struct backdrop *picture; // NULL while no layer is worth it
	uint64_t layer_id;
	int unused_for; // frames
};

void underlay_cache_finish(struct underlay_cache *underlay);

// Gives the picture to the layer that gains most by it, if any. Call it between the plan and the
// collection of damage.
void underlay_cache_assign(struct underlay_cache *underlay, const struct layer_list *list,
	const struct frame_plan *plan, const struct damage_tracker *tracker);

// NULL unless the layer has it.
static inline struct backdrop *underlay_cache_picture_for(
	const struct underlay_cache *underlay, const struct layer *layer) {
	return layer->id == underlay->layer_id ? underlay->picture : NULL;
}

// Keeps the picture beneath one busy translucent layer, so that the still layers there are blended
// once and not in every frame.
#pragma once

#include "compositor/composition/frame_plan.h"

struct damage_tracker;
struct layer_list;

struct still {
	struct backdrop *picture; // NULL while no layer is worth it
	uint64_t layer_id;
	int unused_for; // frames
};

void still_finish(struct still *still);

// Gives the picture to the layer that gains most by it, if any. Call it between the plan and the
// collection of damage.
void still_assign(struct still *still, const struct layer_list *list, const struct frame_plan *plan,
	const struct damage_tracker *tracker);

// NULL unless the layer has it.
static inline struct backdrop *still_picture_for(
	const struct still *still, const struct layer *layer) {
	return layer->id == still->layer_id ? still->picture : NULL;
}

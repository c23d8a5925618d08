// Keeps the picture beneath one busy translucent layer, so that the still layers there are blended
// once and not in every frame.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct layer_list;

struct still {
	struct backdrop *picture; // NULL while no layer is worth it
	uint64_t layer_id;
	int unused_for; // frames
};

void still_finish(struct still *still);

// Gives the picture to the layer that gains most by it, if any. Call it between the plan and the
// collection of damage.
void still_assign(struct still *still, struct layer_list *list);

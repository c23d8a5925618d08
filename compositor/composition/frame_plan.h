// The result of planning: for each layer, whether it gets a plane or is drawn, and why.
#pragma once

#include "compositor/composition/layer_table.h"
#include "compositor/composition/plane_planner.h"

// What a layer's plane shows.
enum plane_source {
	SOURCE_OWN, // its buffer
	SOURCE_COPY, // a buffer of ours, with a copy of that
	SOURCE_FILL, // a buffer of ours, filled with its colour
};

struct layer_plan {
	enum reason reason; // REASON_NONE if it is on a plane
	enum place place;
	enum hole hole;
	enum plane_source source;
	enum presence presence; // in the client target
	bool suits_plane; // it has one, or would with a better buffer
	double traffic; // pixels changed a second, recently
};

struct frame_plan {
	struct layer_table layers; // struct layer_plan
	int planes_wanted; // that it would use, if no other output had any
	bool reused; // it is the last frame's, unchanged
};

static inline const struct layer_plan *frame_plan_for(
	const struct frame_plan *plan, const struct layer *layer) {
	static const struct layer_plan unplanned = {.reason = REASON_NO_PLANE};
	const struct layer_plan *found = layer_table_find(&plan->layers, layer);
	return found ? found : &unplanned;
}

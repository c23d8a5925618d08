// The second stage of a frame: works out what a plane would save for each layer, and runs the
// planner on that.
#pragma once

#include "compositor/composition/plane_eligibility.h"

struct plane_strategy {
	struct frame_plan plan; // the last

	// private
	struct plan_layer *layers;
	size_t capacity;
	int64_t decayed_at;
};

void strategy_init(struct plane_strategy *strategy);
void strategy_finish(struct plane_strategy *strategy);

// Updates each layer's traffic. Call once a frame.
void strategy_weigh(struct plane_strategy *strategy, const struct layer_list *list, int64_t now);
// Adds to one layer's traffic. The next strategy_weigh() makes up for the time that has passed.
void strategy_weigh_layer(struct plane_strategy *strategy, const struct layer *layer);

// Each result lasts until the next call of either.
const struct frame_plan *strategy_make_plan(
	struct plane_strategy *strategy, const struct plan_input *input);
const struct frame_plan *strategy_reuse_plan(struct plane_strategy *strategy);

// Whether the layer's plane, if it has one, could show its new buffer in the same way.
bool strategy_still_fits(const struct plane_strategy *strategy, const struct plan_input *input,
	const struct layer *layer);

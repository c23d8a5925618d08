// The second stage of a frame: works out which layers could have a plane and what each would save,
// and runs the planner on that.
#pragma once

#include "compositor/composition/frame_plan.h"

struct layer_list;
struct validator;

struct plan_input {
	const struct layer_list *list;
	struct display *display;
	const struct validator *validator;
	enum reason inhibit; // if set, no layer gets a plane
};

struct decider {
	struct frame_plan plan; // the last

	// private
	struct plan_layer *layers;
	size_t capacity;
	int64_t decayed_at;
};

void decider_init(struct decider *decider);
void decider_finish(struct decider *decider);

// Updates each layer's traffic. Call once a frame.
void decider_weigh(struct decider *decider, const struct layer_list *list, int64_t now);
// Adds to one layer's traffic. The next decider_weigh() makes up for the time that has passed.
void decider_weigh_layer(struct decider *decider, const struct layer *layer);

// Each result lasts until the next call of either.
const struct frame_plan *decider_make_plan(struct decider *decider, const struct plan_input *input);
const struct frame_plan *decider_reuse_plan(struct decider *decider);

// Whether the display can show the layer's buffer, as far as is known.
bool decider_takes_buffer(const struct plan_input *input, const struct layer *layer);

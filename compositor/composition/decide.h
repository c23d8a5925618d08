// Puts a layer list to the planner, and writes the plan into its layers.
#pragma once

#include "compositor/composition/planner.h"

#include <stdint.h>

struct display;
struct layer_list;
struct validator;

struct decider {
	struct plan_layer *layers;
	size_t capacity;
	int64_t weighed_at, decayed_at;
	// Of the last plan:
	enum reason blanket;
	uint64_t era;
	int reuses;
	int planes; // that it could use
	int planes_wanted; // that it would use, if no other output had any
};

void decider_finish(struct decider *decider);

// Updates how busy each layer is. Call once a frame.
void decider_weigh(struct decider *decider, struct layer_list *list, int64_t now);

// With a `blanket` reason no layer gets a plane.
void decide(struct decider *decider, struct layer_list *list, struct display *display,
	const struct validator *validator, enum reason blanket);

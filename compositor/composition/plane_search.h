// Finds the worthiest layers that can go above and below the client target.
#pragma once

#include "compositor/composition/plane_planner.h"

struct search_limits {
	int spare; // planes, beside the target's
	bool may_sink; // layers can go below the target
	bool needs_blank; // which then takes one more plane
	bool bottom_is_free; // the lowest layer can replace a blank buffer that is lit anyway
	bool target_refused; // is why they cannot
};

// Sets each layer's `place` and `reason`, and returns how many of the spare planes that takes.
int search_planes(struct plan_layer *layers, size_t count, const struct search_limits *limits);

// Decides which layers get a plane. It is a pure function over plain structs.
#pragma once

#include "compositor/composition/fallback_reason.h"
#include "compositor/display/display_controller.h"

#include <stdbool.h>
#include <stddef.h>
#include <wlr/util/box.h>

// Where a layer goes, relative to the client target.
enum place {
	PLACE_BELOW,
	PLACE_TARGET,
	PLACE_ABOVE,
};

struct plan_layer {
	struct wlr_box box; // not empty
	struct wlr_box blur_reach; // what its blur takes in; empty if it has none
	double worth; // what a plane would save; above 0
	// In: why the layer can have no plane, if so. Out: why it has none.
	enum reason reason;
	bool may_punch; // it is opaque video, and nothing but its corners could deny it a plane
	enum place place; // out
	bool punched; // out: it is below the target, and shows through a hole in it

	// private
	enum reason own_reason;
};

struct plan_limits {
	int planes; // 1 to MAX_PLANES, counting the primary
	bool bottom_fits_primary; // the lowest layer covers the output and could be its primary buffer
	bool target_is_primary; // the display refuses the client target on any other plane
};

// `layers` run from bottom to top. Returns the number of planes that the plan lights.
int plan(struct plan_layer *layers, size_t count, const struct plan_limits *limits);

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

// The plane of a layer that shows through a hole in the client target.
enum hole {
	HOLE_NONE,
	HOLE_OVERLAY,
	// With one of these there is no blank buffer, and the target holds the background:
	HOLE_PRIMARY,
	HOLE_UNDERLAY, // the target is on the primary plane
};

struct plan_layer {
	struct wlr_box box; // not empty
	struct wlr_box blur_reach; // what its blur takes in; empty if it has none
	double worth; // what a plane would save; above 0
	// In: why the layer can have no plane, if so. Out: why it has none.
	enum reason reason;
	bool may_punch; // it is worth a hole, and nothing but its corners could deny it a plane
	bool copies_to_primary; // it can be copied to its place in a primary buffer
	bool is_fill; // in spite of its reason, it may have a plane if every layer gets one
	enum place place; // out
	enum hole hole; // out

	// private
	enum reason own_reason;
};

struct plan_limits {
	int planes; // 1 to MAX_PLANES, counting the primary
	bool bottom_fits_primary; // the lowest layer covers the output and could be its primary buffer
	bool target_is_primary; // the display refuses the client target on any other plane
	int underlays; // how many of the planes can go beneath the primary
	bool unordered; // overlays may not overlap each other
};

// `layers` run from bottom to top. Returns the number of planes that the plan lights.
int plan(struct plan_layer *layers, size_t count, const struct plan_limits *limits);

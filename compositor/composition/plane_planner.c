// Chooses the layers that get planes.
//
// Each device layer takes a plane, and so does the client target. The primary plane must be lit and
// fill the output, so if what comes lowest cannot be its buffer, a blank one takes that plane.
//
// An opaque layer that is rounded or would be sandwiched can go below the target all the same, if a
// hole is cut for it. To the other layers it is then a client layer, and plane_search.c shares out
// the planes that are left. A hole takes three planes, or two if it can do without the blank one.
#include "compositor/composition/plane_planner.h"

#include "compositor/composition/plane_search.h"
#include "util/region.h"

// Without the blank buffer nothing else can go below the target. That may cost this much of what
// planes would have saved, as there is less to scan out.
#define WORTH_GIVEN_UP 0.25

static bool plan_all_device(struct plan_layer *layers, size_t count, int blank, int planes) {
	if (count + blank > (size_t)planes) {
		return false;
	}
	for (size_t i = 0; i < count; i++) {
		if (layers[i].reason && !layers[i].is_fill) {
			return false;
		}
	}
	for (size_t i = 0; i < count; i++) {
		layers[i].place = PLACE_BELOW;
		layers[i].reason = REASON_NONE;
	}
	return true;
}

// Plans the layers that have no `hole`, and returns the number of planes in all.
static int plan_around_holes(
	struct plan_layer *layers, size_t count, const struct plan_limits *limits) {
	int holes = 0;
	enum hole lowest = HOLE_NONE;
	for (size_t i = 0; i < count; i++) {
		layers[i].reason = layers[i].hole ? REASON_ROUNDED : layers[i].own_reason;
		lowest = lowest ? lowest : layers[i].hole;
		holes += layers[i].hole != HOLE_NONE;
	}
	int taken = 1 + holes + (lowest == HOLE_OVERLAY);
	struct search_limits rest = {
		.spare = lowest == HOLE_PRIMARY && limits->unordered ? 0 : limits->planes - taken,
		.may_sink = !limits->target_is_primary && lowest <= HOLE_OVERLAY,
		.needs_blank = !holes && !limits->bottom_fits_primary,
		.bottom_is_free = lowest == HOLE_OVERLAY && limits->bottom_fits_primary,
		.target_refused = limits->target_is_primary,
	};
	taken += search_planes(layers, count, &rest);
	for (size_t i = 0; holes && i < count; i++) {
		if (layers[i].hole) {
			layers[i].reason = REASON_NONE;
			layers[i].place = PLACE_BELOW;
		}
	}
	return taken;
}

static bool is_under_blur(const struct plan_layer *layers, size_t count, size_t index) {
	for (size_t i = index + 1; i < count; i++) {
		if (layers[i].blur_reach.width > 0 &&
			boxes_overlap(&layers[i].blur_reach, &layers[index].box)) {
			return true;
		}
	}
	return false;
}

// By the plan without holes.
static bool gains_by(const struct plan_layer *layer, enum hole hole, bool is_primary) {
	if (hole == HOLE_OVERLAY) {
		return layer->reason == REASON_ROUNDED || layer->reason == REASON_SANDWICHED;
	}
	return layer->place != PLACE_ABOVE && (layer->reason || !is_primary) &&
		(hole == HOLE_UNDERLAY || layer->copies_to_primary);
}

// Gives that kind of hole to the worthiest layers from `first` up, and returns the last of them.
static struct plan_layer *choose_holes(struct plan_layer *layers, size_t count, size_t first,
	const struct plan_limits *limits, enum hole hole, int most) {
	struct plan_layer *last = NULL;
	for (int holes = 0; holes < most; holes++) {
		struct plan_layer *best = NULL;
		for (size_t i = first; i < count; i++) {
			struct plan_layer *layer = &layers[i];
			if (layer->may_punch && !layer->hole && (!best || layer->worth > best->worth) &&
				gains_by(layer, hole, i == 0 && limits->bottom_fits_primary) &&
				!is_under_blur(layers, count, i)) {
				best = layer;
			}
		}
		if (!best) {
			break;
		}
		best->hole = hole;
		last = best;
	}
	return last;
}

static bool choose_holes_without_blank(
	struct plan_layer *layers, size_t count, const struct plan_limits *limits) {
	if (limits->underlays) {
		int most = min_int(limits->underlays, limits->planes - 1);
		return choose_holes(layers, count, 0, limits, HOLE_UNDERLAY, most);
	}
	const struct plan_layer *primary = limits->planes > 1 && !limits->target_is_primary
		? choose_holes(layers, count, 0, limits, HOLE_PRIMARY, 1)
		: NULL;
	if (primary && !limits->unordered) {
		choose_holes(layers, count, primary - layers, limits, HOLE_OVERLAY, limits->planes - 2);
	}
	return primary;
}

static double offloaded_worth(const struct plan_layer *layers, size_t count) {
	double worth = 0;
	for (size_t i = 0; i < count; i++) {
		worth += layers[i].reason ? 0 : layers[i].worth;
	}
	return worth;
}

static int plan_without_holes(
	struct plan_layer *layers, size_t count, const struct plan_limits *limits) {
	for (size_t i = 0; i < count; i++) {
		layers[i].hole = HOLE_NONE;
	}
	return plan_around_holes(layers, count, limits);
}

// Each of these follows a plan without holes, and returns 0 if it has left that as it was.
static int plan_with_blank(
	struct plan_layer *layers, size_t count, const struct plan_limits *limits) {
	bool possible = !limits->target_is_primary && !limits->unordered;
	return possible && choose_holes(layers, count, 0, limits, HOLE_OVERLAY, limits->planes - 2)
		? plan_around_holes(layers, count, limits)
		: 0;
}

static int plan_without_blank(
	struct plan_layer *layers, size_t count, const struct plan_limits *limits) {
	return choose_holes_without_blank(layers, count, limits)
		? plan_around_holes(layers, count, limits)
		: 0;
}

int plan(struct plan_layer *layers, size_t count, const struct plan_limits *limits) {
	for (size_t i = 0; i < count; i++) {
		layers[i].own_reason = layers[i].reason;
		layers[i].hole = HOLE_NONE;
	}
	int blank = !count || !limits->bottom_fits_primary;
	if (plan_all_device(layers, count, blank, limits->planes)) {
		return (int)count + blank;
	}
	int plain = plan_without_holes(layers, count, limits);
	double worth_without_blank = 0;
	if (plan_without_blank(layers, count, limits)) {
		worth_without_blank = offloaded_worth(layers, count);
		plan_without_holes(layers, count, limits);
	}
	int with_blank = plan_with_blank(layers, count, limits);
	if (worth_without_blank > (1 - WORTH_GIVEN_UP) * offloaded_worth(layers, count)) {
		plan_without_holes(layers, count, limits);
		return plan_without_blank(layers, count, limits);
	}
	return with_blank ? with_blank : plain;
}

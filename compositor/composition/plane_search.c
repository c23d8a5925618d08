// Finds the worthiest layers that can go above and below the client target.
//
// There is one client target, so each layer is below it, in it or above it. The picture is right
// exactly when that order agrees with the stacking order for every two layers that overlap.
//
// So a layer can go above the target only together with all that overlaps it from above, directly
// or through other layers: its upward closure. Going below takes its downward closure. A layer
// whose closures both hold a client layer is sandwiched.
//
// If the rest do not all fit, choosing closures for the planes at hand is a small knapsack problem.
// Branch and bound solves it, trying the worthiest layer first, so that the first plan it reaches
// is the greedy one. To keep the cost linear in the number of layers, only the worthiest
// MAX_CANDIDATES compete, and the search stops after MAX_STEPS.
#include "compositor/composition/plane_search.h"

#include "util/region.h"

#include <stdint.h>

#define MAX_CANDIDATES 32
#define MAX_STEPS 1000

// A set of candidates, one bit each, in stacking order.
typedef uint32_t set;

struct candidate {
	size_t index; // among the layers
	double worth;
	set up, down; // its closures, itself included
	bool can_rise, can_sink;
};

struct choice {
	set above, below;
	double worth;
};

struct search {
	struct candidate candidates[MAX_CANDIDATES]; // in stacking order
	int by_worth[MAX_CANDIDATES];
	int count;
	int spare; // planes, after the target's
	int blank; // 1 if anything below the target costs a blank primary plane
	int steps;
	struct choice best;
};

static set only(int candidate) {
	return (set)1 << candidate;
}

static void mark_under_blur(struct plan_layer *layers, size_t count) {
	for (size_t upper = 0; upper < count; upper++) {
		const struct wlr_box *reach = &layers[upper].blur_reach;
		for (size_t i = 0; reach->width > 0 && i < upper; i++) {
			if (!layers[i].reason && boxes_overlap(&layers[i].box, reach)) {
				layers[i].reason = REASON_UNDER_BLUR;
			}
		}
	}
}

static void pick_candidates(struct search *search, const struct plan_layer *layers, size_t count) {
	size_t ranked[MAX_CANDIDATES + 1]; // worthiest first; of equals, the higher
	int length = 0;
	for (size_t i = count; i-- > 0;) {
		if (layers[i].reason) {
			continue;
		}
		int at = length;
		for (; at > 0 && layers[ranked[at - 1]].worth < layers[i].worth; at--) {
			ranked[at] = ranked[at - 1];
		}
		ranked[at] = i;
		length += length < MAX_CANDIDATES;
	}
	search->count = length;
	for (int rank = 0; rank < length; rank++) {
		int position = 0;
		for (int other = 0; other < length; other++) {
			position += ranked[other] < ranked[rank];
		}
		search->by_worth[rank] = position;
		search->candidates[position] =
			(struct candidate){.index = ranked[rank], .worth = layers[ranked[rank]].worth};
	}
}

// The candidates that a client layer overlaps, from above and from below.
struct pins {
	set from_above, from_below;
};

// `forced` counts only layers that had a reason before the planner ran short of planes; `all` adds
// those that were not worthy enough to compete.
static void find_pins(const struct search *search, const struct plan_layer *layers, size_t count,
	struct pins *forced, struct pins *all) {
	int next = 0; // the lowest candidate that is not beneath layer i
	for (size_t i = 0; i < count; i++) {
		if (next < search->count && search->candidates[next].index == i) {
			next++;
			continue;
		}
		struct pins *pins = layers[i].reason ? forced : all;
		for (int c = 0; c < search->count; c++) {
			if (boxes_overlap(&layers[i].box, &layers[search->candidates[c].index].box)) {
				*(c < next ? &pins->from_above : &pins->from_below) |= only(c);
			}
		}
	}
	all->from_above |= forced->from_above;
	all->from_below |= forced->from_below;
}

static void find_closures(struct search *search, const struct plan_layer *layers) {
	struct candidate *candidates = search->candidates;
	for (int c = 0; c < search->count; c++) {
		candidates[c].down = only(c);
		for (int lower = c - 1; lower >= 0; lower--) {
			if (!(candidates[c].down & only(lower)) &&
				boxes_overlap(
					&layers[candidates[c].index].box, &layers[candidates[lower].index].box)) {
				candidates[c].down |= candidates[lower].down;
			}
		}
		for (set rest = candidates[c].down; rest; rest &= rest - 1) {
			candidates[__builtin_ctz(rest)].up |= only(c);
		}
	}
}

static int planes_left(const struct search *search, const struct choice *choice) {
	return search->spare - __builtin_popcount(choice->above | choice->below) -
		(choice->below ? search->blank : 0);
}

// Adds a closure to one side. False if that cannot be.
static bool extend(
	const struct search *search, struct choice *choice, set *side, set closure, set excluded) {
	for (set added = closure & ~*side; added; added &= added - 1) {
		choice->worth += search->candidates[__builtin_ctz(added)].worth;
	}
	*side |= closure;
	return !(closure & excluded) && !(choice->above & choice->below) &&
		planes_left(search, choice) >= 0;
}

// The most that `choice` could come to with the candidates from `rank` on.
static double upper_bound(const struct search *search, const struct choice *choice, int rank) {
	double bound = choice->worth;
	for (int left = planes_left(search, choice); left > 0 && rank < search->count; rank++) {
		int c = search->by_worth[rank];
		const struct candidate *candidate = &search->candidates[c];
		if ((candidate->can_rise || candidate->can_sink) &&
			!((choice->above | choice->below) & only(c))) {
			bound += candidate->worth;
			left--;
		}
	}
	return bound;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than the number of planes
static void explore(struct search *search, struct choice choice, int rank) {
	if (choice.worth > search->best.worth) {
		search->best = choice;
	}
	set excluded = 0;
	for (int i = 0; i < rank; i++) {
		excluded |= only(search->by_worth[i]) & ~(choice.above | choice.below);
	}
	for (; rank < search->count; rank++) {
		int c = search->by_worth[rank];
		const struct candidate *candidate = &search->candidates[c];
		if ((choice.above | choice.below) & only(c)) {
			continue;
		}
		if (search->steps++ >= MAX_STEPS ||
			upper_bound(search, &choice, rank) <= search->best.worth) {
			return;
		}
		struct choice next = choice;
		if (candidate->can_rise && extend(search, &next, &next.above, candidate->up, excluded)) {
			explore(search, next, rank + 1);
		}
		next = choice;
		if (candidate->can_sink && extend(search, &next, &next.below, candidate->down, excluded)) {
			explore(search, next, rank + 1);
		}
		excluded |= only(c);
	}
}

int search_planes(struct plan_layer *layers, size_t count, const struct search_limits *limits) {
	struct search search = {.spare = limits->spare, .blank = limits->needs_blank};
	mark_under_blur(layers, count);
	pick_candidates(&search, layers, count);
	find_closures(&search, layers);
	struct choice start = {0};
	if (limits->bottom_is_free && search.count && search.candidates[0].index == 0) {
		search.spare++;
		search.best.below = start.below = only(0);
	}
	struct pins forced = {0}, all = {0};
	find_pins(&search, layers, count, &forced, &all);
	for (int c = 0; c < search.count; c++) {
		struct candidate *candidate = &search.candidates[c];
		candidate->can_rise =
			!(candidate->up & all.from_above) && __builtin_popcount(candidate->up) <= search.spare;
		candidate->can_sink = !(candidate->down & all.from_below) && limits->may_sink &&
			__builtin_popcount(candidate->down) + search.blank <= search.spare;
	}
	explore(&search, start, 0);

	for (size_t i = 0; i < count; i++) {
		layers[i].place = PLACE_TARGET;
		layers[i].reason = layers[i].reason ? layers[i].reason : REASON_NO_PLANE;
	}
	for (int c = 0; c < search.count; c++) {
		const struct candidate *candidate = &search.candidates[c];
		struct plan_layer *layer = &layers[candidate->index];
		bool held_down = candidate->up & forced.from_above;
		if ((search.best.above | search.best.below) & only(c)) {
			layer->place = search.best.above & only(c) ? PLACE_ABOVE : PLACE_BELOW;
			layer->reason = REASON_NONE;
		} else if (held_down && candidate->down & forced.from_below) {
			layer->reason = REASON_SANDWICHED;
		} else if (held_down && limits->target_refused) {
			layer->reason = REASON_REJECTED;
		}
	}
	return limits->spare - planes_left(&search, &search.best);
}

// The second stage of a frame: works out what a plane would save for each layer, and runs the
// planner on that.
#include "compositor/composition/plane_strategy.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/plane_validator.h"
#include "compositor/display/display_controller.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/clock.h"
#include "util/region.h"

#include <math.h>
#include <stdlib.h>

#define TRAFFIC_MEMORY 0.5 // seconds
// A still layer counts as if it changed this often a second, so that size breaks ties.
#define RESTING_RATE 0.1
// A layer must be worth this much more than another to take its plane.
#define HYSTERESIS 1.25

void strategy_init(struct plane_strategy *strategy) {
	*strategy = (struct plane_strategy){.plan.layers.entry_size = sizeof(struct layer_plan)};
}

void strategy_finish(struct plane_strategy *strategy) {
	layer_table_finish(&strategy->plan.layers);
	free(strategy->layers);
}

static struct layer_plan *entry_of(struct plane_strategy *strategy, const struct layer *layer) {
	bool known = layer_table_find(&strategy->plan.layers, layer);
	struct layer_plan *entry = layer_table_get(&strategy->plan.layers, layer);
	entry->reason = known ? entry->reason : REASON_NO_PLANE;
	return entry;
}

void strategy_weigh_layer(struct plane_strategy *strategy, const struct layer *layer) {
	entry_of(strategy, layer)->traffic += (double)layer_changed_pixels(layer) / TRAFFIC_MEMORY;
}

void strategy_weigh(struct plane_strategy *strategy, const struct layer_list *list, int64_t now) {
	double decay = exp((double)(strategy->decayed_at - now) / SECOND / TRAFFIC_MEMORY);
	strategy->decayed_at = now;
	const struct layer *layer;
	wl_list_for_each(layer, &list->all, link) {
		entry_of(strategy, layer)->traffic *= decay;
		if (layer->changed || layer->committed) {
			strategy_weigh_layer(strategy, layer);
		}
	}
}

bool strategy_still_fits(const struct plane_strategy *strategy, const struct plan_input *input,
	const struct layer *layer) {
	const struct layer_plan *planned = frame_plan_for(&strategy->plan, layer);
	if (planned->reason) {
		return true;
	}
	struct eligibility now = eligibility_of(input, layer, planned->traffic);
	return now.source == planned->source && now.source != SOURCE_FILL && !now.reason;
}

// Copies the planner's result into the plan. An `inhibit` reason is temporary, so a layer's own
// reason is reported first.
static void record_plan(struct plane_strategy *strategy, const struct plan_input *input) {
	struct wlr_box holes[MAX_PLANES];
	size_t hole_count = 0;
	for (size_t i = input->list->count; i-- > 0;) {
		const struct layer *layer = input->list->stack[i];
		const struct plan_layer *planned = &strategy->layers[i];
		struct layer_plan *entry = entry_of(strategy, layer);
		entry->reason = planned->reason ? planned->reason : input->inhibit;
		entry->place = input->inhibit ? PLACE_TARGET : planned->place;
		entry->presence = entry->place == PLACE_TARGET ? PRESENCE_DRAWN : PRESENCE_NONE;
		for (size_t hole = 0; entry->place == PLACE_BELOW && hole < hole_count; hole++) {
			if (boxes_overlap(&holes[hole], &layer->draw.box)) {
				entry->presence = PRESENCE_IN_CORNERS;
			}
		}
		entry->hole = input->inhibit ? HOLE_NONE : planned->hole;
		if (entry->hole) {
			entry->presence = PRESENCE_HOLE;
			holes[hole_count++] = layer->draw.box;
		}
	}
}

// Fills in the planner's layers. With `any_dmabuf`, every dmabuf counts as one that the display can
// show. True if there is one that it cannot.
static bool describe_layers(
	struct plane_strategy *strategy, const struct plan_input *input, bool any_dmabuf) {
	const struct layer_list *list = input->list;
	bool has_unsuitable = false;
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		struct layer_plan *entry = entry_of(strategy, layer);
		struct eligibility eligibility = eligibility_of(input, layer, entry->traffic);
		enum reason reason = eligibility.reason;
		bool unsuitable = (reason == REASON_BUFFER || reason == REASON_REJECTED) &&
			layer_buffer(layer) && buffer_get_format(layer_buffer(layer)).dmabuf;
		has_unsuitable |= unsuitable;
		reason = unsuitable && any_dmabuf ? REASON_NONE : reason;
		bool cut = layer_is_rounded(layer) && reason != REASON_DISABLED && reason != REASON_BLUR;
		double worth = entry->traffic + RESTING_RATE * (double)box_area(&layer->draw.box);
		entry->source = eligibility.source;
		strategy->layers[i] = (struct plan_layer){
			.box = layer->draw.box,
			.blur_reach = layer->blur_reach,
			.worth = entry->reason ? worth : worth * HYSTERESIS,
			.reason = cut ? REASON_ROUNDED : reason,
			.may_punch = eligibility.worth_a_hole && !reason,
			.copies_to_primary = entry->source == SOURCE_COPY && layer_is_pixel_for_pixel(layer),
			.is_fill = entry->source == SOURCE_FILL,
		};
	}
	return has_unsuitable;
}

static bool bottom_fits_primary(struct plane_strategy *strategy, const struct plan_input *input) {
	const struct layer *layer = input->list->count ? input->list->stack[0] : NULL;
	return layer &&
		plane_config_fits_primary(layer,
			eligibility_of(input, layer, entry_of(strategy, layer)->traffic).source,
			input->display);
}

// Returns how many planes the output would use if it had them.
static int run_planner(struct plane_strategy *strategy, const struct plan_input *input) {
	const struct layer_list *list = input->list;
	struct display *display = input->display;
	if (strategy->capacity < list->count) {
		strategy->capacity = 2 * list->count;
		strategy->layers =
			xreallocarray(strategy->layers, strategy->capacity, sizeof(*strategy->layers));
	}
	struct plan_limits limits = {
		.planes = display_planes(display),
		.bottom_fits_primary = bottom_fits_primary(strategy, input),
		.target_is_primary = input->validator->target_refused,
		.underlays = input->validator->underlay_refused ? 0 : display->features.underlays,
		.unordered = display->features.unordered,
	};
	struct plan_limits unshared = limits;
	unshared.planes = min_int(display->capacity, display->limit);
	int wanted = 0;
	if (!input->inhibit && unshared.planes > limits.planes) {
		describe_layers(strategy, input, false);
		wanted = plan(strategy->layers, list->count, &unshared);
	}
	// First as if clients had already taken our advice on buffers, to see whom to advise.
	bool has_unsuitable = describe_layers(strategy, input, true);
	int used = plan(strategy->layers, list->count, &limits);
	for (size_t i = 0; i < list->count; i++) {
		entry_of(strategy, list->stack[i])->suits_plane = !strategy->layers[i].reason;
	}
	if (has_unsuitable) {
		describe_layers(strategy, input, false);
		used = plan(strategy->layers, list->count, &limits);
	}
	return input->inhibit ? 1 : max_int(wanted, used);
}

const struct frame_plan *strategy_make_plan(
	struct plane_strategy *strategy, const struct plan_input *input) {
	strategy->plan.reused = false;
	strategy->plan.planes_wanted = 1;
	if (input->inhibit != REASON_DISABLED && input->inhibit != REASON_UNSUPPORTED) {
		strategy->plan.planes_wanted = run_planner(strategy, input);
		record_plan(strategy, input);
		return &strategy->plan;
	}
	for (size_t i = 0; i < input->list->count; i++) {
		struct layer_plan *entry = entry_of(strategy, input->list->stack[i]);
		*entry = (struct layer_plan){
			input->inhibit, PLACE_TARGET, .presence = PRESENCE_DRAWN, .traffic = entry->traffic};
	}
	return &strategy->plan;
}

const struct frame_plan *strategy_reuse_plan(struct plane_strategy *strategy) {
	strategy->plan.reused = true;
	return &strategy->plan;
}

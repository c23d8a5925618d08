// The second stage of a frame: works out which layers could have a plane and what each would save,
// and runs the planner on that.
#include "compositor/composition/plane_strategy.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/plane_validator.h"
#include "compositor/composition/scene_attributes.h"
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
	struct layer_plan so_far = *frame_plan_for(&strategy->plan, layer);
	struct layer_plan *entry = layer_table_get(&strategy->plan.layers, layer);
	*entry = so_far;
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

// Why no buffer at all would get the layer a plane.
static enum reason reason_in_looks(const struct layer *layer, bool ignore_corners) {
	if (!layer->attrs) {
		return layer->kind == LAYER_CURSOR ? REASON_CURSOR : REASON_GAMMA;
	}
	if (layer->attrs->no_planes) {
		return REASON_DISABLED;
	}
	if (layer->draw.blur_radius || layer->on_pane) {
		return REASON_BLUR;
	}
	if (layer_is_rounded(layer) && !ignore_corners) {
		return REASON_ROUNDED;
	}
	if (!layer->draw.image) {
		return REASON_SOLID;
	}
	if (layer->draw.opacity < 1) {
		return REASON_OPACITY;
	}
	return layer->draw.transform == WL_OUTPUT_TRANSFORM_NORMAL ? REASON_NONE : REASON_TRANSFORM;
}

static enum reason reason_in_buffer(const struct plan_input *input, const struct layer *layer) {
	struct wlr_buffer *buffer = layer_buffer(layer);
	if (!buffer || !display_can_show(input->display, buffer)) {
		return REASON_BUFFER;
	}
	return validator_refuses(input->validator, layer) ? REASON_REJECTED : REASON_NONE;
}

bool strategy_takes_buffer(const struct plan_input *input, const struct layer *layer) {
	return !reason_in_buffer(input, layer);
}

// Players put a black surface behind their video, and it shows in the corners alone.
static bool is_backing_for_video(const struct layer_list *list, size_t index) {
	const struct layer *layer = list->stack[index],
					   *next = index + 1 < list->count ? list->stack[index + 1] : NULL;
	return next && next->video && next->attrs == layer->attrs &&
		wlr_box_equal(&next->draw.box, &layer->draw.box);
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
		if (entry->place == PLACE_BELOW && planned->punched) {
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
		bool video = layer->video && !is_backing_for_video(list, i);
		enum reason reason = reason_in_looks(layer, video);
		if (!reason) {
			reason = reason_in_buffer(input, layer);
			bool unsuitable =
				reason && layer_buffer(layer) && buffer_get_format(layer_buffer(layer)).dmabuf;
			has_unsuitable |= unsuitable;
			reason = unsuitable && any_dmabuf ? REASON_NONE : reason;
		}
		const struct layer_plan *last = frame_plan_for(&strategy->plan, layer);
		double worth = last->traffic + RESTING_RATE * (double)box_area(&layer->draw.box);
		strategy->layers[i] = (struct plan_layer){
			.box = layer->draw.box,
			.blur_reach = layer->blur_reach,
			.worth = last->reason ? worth : worth * HYSTERESIS,
			.reason = video && layer_is_rounded(layer) ? reason_in_looks(layer, false) : reason,
			.may_punch = video && !reason,
		};
	}
	return has_unsuitable;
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
		.bottom_fits_primary =
			list->count > 0 && plane_config_fits_primary(list->stack[0], display),
		.target_is_primary = input->validator->target_refused,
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
			input->inhibit, PLACE_TARGET, PRESENCE_DRAWN, .traffic = entry->traffic};
	}
	return &strategy->plan;
}

const struct frame_plan *strategy_reuse_plan(struct plane_strategy *strategy) {
	strategy->plan.reused = true;
	return &strategy->plan;
}

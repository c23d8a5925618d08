#include "compositor/composition/decide.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/role.h"
#include "compositor/composition/validator.h"
#include "compositor/display/display.h"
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

void decider_init(struct decider *decider) {
	*decider = (struct decider){.plan.layers.entry_size = sizeof(struct layer_plan)};
}

void decider_finish(struct decider *decider) {
	layer_table_finish(&decider->plan.layers);
	free(decider->layers);
}

static struct layer_plan *entry_of(struct decider *decider, const struct layer *layer) {
	struct layer_plan so_far = *frame_plan_for(&decider->plan, layer);
	struct layer_plan *entry = layer_table_get(&decider->plan.layers, layer);
	*entry = so_far;
	return entry;
}

void decider_weigh_layer(struct decider *decider, const struct layer *layer) {
	entry_of(decider, layer)->traffic += (double)layer_changed_pixels(layer) / TRAFFIC_MEMORY;
}

void decider_weigh(struct decider *decider, const struct layer_list *list, int64_t now) {
	double decay = exp((double)(decider->decayed_at - now) / SECOND / TRAFFIC_MEMORY);
	decider->decayed_at = now;
	const struct layer *layer;
	wl_list_for_each(layer, &list->all, link) {
		entry_of(decider, layer)->traffic *= decay;
		if (layer->changed || layer->committed) {
			decider_weigh_layer(decider, layer);
		}
	}
}

// Why no buffer at all would get the layer a plane.
static enum reason reason_in_looks(const struct layer *layer, bool ignore_corners) {
	if (!layer->role) {
		return layer->kind == LAYER_CURSOR ? REASON_CURSOR : REASON_GAMMA;
	}
	if (layer->role->no_planes) {
		return REASON_DISABLED;
	}
	if (layer->draw.blur_radius) {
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

bool decider_takes_buffer(const struct plan_input *input, const struct layer *layer) {
	return !reason_in_buffer(input, layer);
}

// Players put a black surface behind their video, and it shows in the corners alone.
static bool is_backing_for_video(const struct layer_list *list, size_t index) {
	const struct layer *layer = list->stack[index],
					   *next = index + 1 < list->count ? list->stack[index + 1] : NULL;
	return next && next->video && next->role == layer->role &&
		wlr_box_equal(&next->draw.box, &layer->draw.box);
}

// Copies the planner's result into the plan. An `inhibit` reason passes, so a layer's own says
// more.
static void record_plan(struct decider *decider, const struct plan_input *input) {
	struct wlr_box holes[MAX_PLANES];
	size_t hole_count = 0;
	for (size_t i = input->list->count; i-- > 0;) {
		const struct layer *layer = input->list->stack[i];
		const struct plan_layer *planned = &decider->layers[i];
		struct layer_plan *entry = entry_of(decider, layer);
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
	struct decider *decider, const struct plan_input *input, bool any_dmabuf) {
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
		const struct layer_plan *last = frame_plan_for(&decider->plan, layer);
		double worth = last->traffic + RESTING_RATE * (double)box_area(&layer->draw.box);
		decider->layers[i] = (struct plan_layer){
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
static int run_planner(struct decider *decider, const struct plan_input *input) {
	const struct layer_list *list = input->list;
	struct display *display = input->display;
	if (decider->capacity < list->count) {
		decider->capacity = 2 * list->count;
		decider->layers =
			xreallocarray(decider->layers, decider->capacity, sizeof(*decider->layers));
	}
	struct plan_limits limits = {
		.planes = display_planes(display),
		.bottom_fits_primary = list->count > 0 && offer_fits_primary(list->stack[0], display),
		.target_is_primary = input->validator->target_refused,
	};
	struct plan_limits unshared = limits;
	unshared.planes = min_int(display->capacity, display->limit);
	int wanted = 0;
	if (!input->inhibit && unshared.planes > limits.planes) {
		describe_layers(decider, input, false);
		wanted = plan(decider->layers, list->count, &unshared);
	}
	// First as if clients had already taken our advice on buffers, to see whom to advise.
	bool has_unsuitable = describe_layers(decider, input, true);
	int used = plan(decider->layers, list->count, &limits);
	for (size_t i = 0; i < list->count; i++) {
		entry_of(decider, list->stack[i])->suits_plane = !decider->layers[i].reason;
	}
	if (has_unsuitable) {
		describe_layers(decider, input, false);
		used = plan(decider->layers, list->count, &limits);
	}
	return input->inhibit ? 1 : max_int(wanted, used);
}

const struct frame_plan *decider_make_plan(
	struct decider *decider, const struct plan_input *input) {
	decider->plan.reused = false;
	decider->plan.planes_wanted = 1;
	if (input->inhibit != REASON_DISABLED && input->inhibit != REASON_UNSUPPORTED) {
		decider->plan.planes_wanted = run_planner(decider, input);
		record_plan(decider, input);
		return &decider->plan;
	}
	for (size_t i = 0; i < input->list->count; i++) {
		struct layer_plan *entry = entry_of(decider, input->list->stack[i]);
		*entry = (struct layer_plan){
			input->inhibit, PLACE_TARGET, PRESENCE_DRAWN, .traffic = entry->traffic};
	}
	return &decider->plan;
}

const struct frame_plan *decider_reuse_plan(struct decider *decider) {
	decider->plan.reused = true;
	return &decider->plan;
}

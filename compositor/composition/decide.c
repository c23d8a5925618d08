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
// With more layers than this, a plan is worth keeping for a few frames.
#define CROWD 16
#define REPLAN_EVERY 16

void decider_finish(struct decider *decider) {
	free(decider->layers);
}

// While one layer's pixels are all that changes, only the weights drift, and slowly.
static bool may_keep_plan(const struct decider *decider, const struct layer_list *list) {
	return list->lone && list->count > CROWD && decider->reuses + 1 < REPLAN_EVERY;
}

void decider_weigh(struct decider *decider, struct layer_list *list, int64_t now) {
	decider->weighed_at = now;
	if (may_keep_plan(decider, list)) {
		list->lone->traffic += (double)layer_changed_pixels(list->lone) / TRAFFIC_MEMORY;
		return; // the decay can wait for the next plan
	}
	double decay = exp((double)(decider->decayed_at - now) / SECOND / TRAFFIC_MEMORY);
	decider->decayed_at = now;
	struct layer *layer;
	wl_list_for_each(layer, &list->all, link) {
		layer->traffic *= decay;
		if (layer->changed || layer->committed) {
			layer->traffic += (double)layer_changed_pixels(layer) / TRAFFIC_MEMORY;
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

static enum reason reason_in_buffer(
	const struct layer *layer, struct display *display, const struct validator *validator) {
	struct wlr_buffer *buffer = layer_buffer(layer);
	if (!buffer || !display_can_show(display, buffer)) {
		return REASON_BUFFER;
	}
	return validator_refuses(validator, layer) ? REASON_REJECTED : REASON_NONE;
}

// Players put a black surface behind their video, and it shows in the corners alone.
static bool is_backing_for_video(const struct layer_list *list, size_t index) {
	const struct layer *layer = list->stack[index],
					   *next = index + 1 < list->count ? list->stack[index + 1] : NULL;
	return next && next->video && next->role == layer->role &&
		wlr_box_equal(&next->draw.box, &layer->draw.box);
}

static void find_presence(struct layer_list *list, const struct plan_layer *planned) {
	struct wlr_box holes[MAX_PLANES];
	size_t hole_count = 0;
	for (size_t i = list->count; i-- > 0;) {
		struct layer *layer = list->stack[i];
		layer->draw.presence = layer->place == PLACE_TARGET ? PRESENCE_DRAWN : PRESENCE_NONE;
		for (size_t hole = 0; layer->place == PLACE_BELOW && hole < hole_count; hole++) {
			if (boxes_overlap(&holes[hole], &layer->draw.box)) {
				layer->draw.presence = PRESENCE_IN_CORNERS;
			}
		}
		if (layer->place == PLACE_BELOW && planned[i].punched) {
			layer->draw.presence = PRESENCE_HOLE;
			holes[hole_count++] = layer->draw.box;
		}
	}
}

// Fills in the planner's layers. With `hopeful`, dmabufs are taken to be of a kind that the display
// likes; the result says whether that made a difference.
static bool describe_layers(struct decider *decider, const struct layer_list *list,
	struct display *display, const struct validator *validator, bool hopeful) {
	bool room_for_hope = false;
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		bool video = layer->video && !is_backing_for_video(list, i);
		enum reason reason = reason_in_looks(layer, video);
		if (!reason) {
			reason = reason_in_buffer(layer, display, validator);
			bool mendable =
				reason && layer_buffer(layer) && buffer_get_format(layer_buffer(layer)).dmabuf;
			room_for_hope |= mendable;
			reason = mendable && hopeful ? REASON_NONE : reason;
		}
		double worth = layer->traffic + RESTING_RATE * (double)box_area(&layer->draw.box);
		decider->layers[i] = (struct plan_layer){
			.box = layer->draw.box,
			.blur_reach = layer->blur_reach,
			.worth = layer->reason ? worth : worth * HYSTERESIS,
			.reason = video && layer_is_rounded(layer) ? reason_in_looks(layer, false) : reason,
			.may_punch = video && !reason,
		};
	}
	return room_for_hope;
}

static bool plan_still_holds(struct decider *decider, const struct layer_list *list,
	struct display *display, const struct validator *validator, enum reason blanket) {
	const struct layer *lone = list->lone;
	bool holds = may_keep_plan(decider, list) && blanket == decider->blanket &&
		decider->era == validator->era && validator->refused_at < decider->weighed_at &&
		decider->planes == display_planes(display) &&
		(lone->reason || !reason_in_buffer(lone, display, validator));
	decider->blanket = blanket;
	decider->era = validator->era;
	decider->planes = display_planes(display);
	decider->reuses = holds ? decider->reuses + 1 : 0;
	return holds;
}

void decide(struct decider *decider, struct layer_list *list, struct display *display,
	const struct validator *validator, enum reason blanket) {
	list->plan_kept = plan_still_holds(decider, list, display, validator, blanket);
	if (list->plan_kept) {
		return;
	}
	decider->planes_wanted = 1;
	if (blanket == REASON_DISABLED || blanket == REASON_UNSUPPORTED) {
		for (size_t i = 0; i < list->count; i++) {
			list->stack[i]->reason = blanket;
			list->stack[i]->place = PLACE_TARGET;
			list->stack[i]->draw.presence = PRESENCE_DRAWN;
			list->stack[i]->suits_plane = false;
		}
		return;
	}
	if (decider->capacity < list->count) {
		decider->capacity = 2 * list->count;
		decider->layers =
			xreallocarray(decider->layers, decider->capacity, sizeof(*decider->layers));
	}
	struct plan_limits limits =
						   {
							   .planes = decider->planes,
							   .bottom_fits_primary =
								   list->count > 0 && offer_fits_primary(list->stack[0], display),
							   .target_is_primary = validator->target_refused,
						   },
					   alone = limits;
	alone.planes = min_int(display->capacity, display->limit);
	int wanted = 0;
	if (!blanket && alone.planes > limits.planes) {
		describe_layers(decider, list, display, validator, false);
		wanted = plan(decider->layers, list->count, &alone);
	}
	bool hoped = describe_layers(decider, list, display, validator, true);
	int used = plan(decider->layers, list->count, &limits);
	for (size_t i = 0; i < list->count; i++) {
		list->stack[i]->suits_plane = !decider->layers[i].reason;
	}
	if (hoped) {
		describe_layers(decider, list, display, validator, false);
		used = plan(decider->layers, list->count, &limits);
	}
	decider->planes_wanted = blanket ? 1 : max_int(wanted, used);
	// The other blanket reasons pass, so a layer's own reason says more.
	for (size_t i = 0; i < list->count; i++) {
		const struct plan_layer *planned = &decider->layers[i];
		list->stack[i]->reason = planned->reason ? planned->reason : blanket;
		list->stack[i]->place = blanket ? PLACE_TARGET : planned->place;
	}
	find_presence(list, decider->layers);
}

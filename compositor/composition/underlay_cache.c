// Keeps the picture beneath one busy translucent layer.
#include "compositor/composition/underlay_cache.h"

#include "compositor/composition/damage.h"
#include "compositor/composition/layer_list.h"
#include "util/region.h"

// Frames in which a layer changed and nothing beneath it did, before it counts as busy.
#define BUSY_AFTER 2
#define FREED_AFTER 120

void underlay_cache_finish(struct underlay_cache *underlay) {
	backdrop_destroy(underlay->picture);
	*underlay = (struct underlay_cache){0};
}

// The picture is opaque, so it cannot stand in for what shows through the target from a plane.
static bool gains(
	const struct layer_list *list, const struct frame_plan *plan, const struct layer *layer) {
	bool covers = false;
	for (size_t i = 0; i < layer->index; i++) {
		const struct layer *lower = list->stack[i];
		if (boxes_overlap(&lower->draw.box, &layer->draw.box)) {
			if (frame_plan_for(plan, lower)->place != PLACE_TARGET) {
				return false;
			}
			covers = true;
		}
	}
	return covers || layer->draw.blur_radius;
}

static const struct layer *find_busiest(const struct underlay_cache *underlay,
	const struct layer_list *list, const struct frame_plan *plan,
	const struct damage_tracker *tracker) {
	const struct layer *best = NULL;
	double most = 0;
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		const struct layer_plan *planned = frame_plan_for(plan, layer);
		double worth = planned->traffic * (layer->id == underlay->layer_id ? 2 : 1);
		if (worth > most && planned->place == PLACE_TARGET &&
			damage_changes_alone(tracker, layer) >= BUSY_AFTER &&
			2 * region_area(&layer->draw.opaque) < box_area(&layer->draw.box)) {
			best = layer;
			most = worth;
		}
	}
	return best;
}

void underlay_cache_assign(struct underlay_cache *underlay, const struct layer_list *list,
	const struct frame_plan *plan, const struct damage_tracker *tracker) {
	if (plan->reused && !underlay->picture &&
		damage_changes_alone(tracker, list->stack[list->span.first]) != BUSY_AFTER) {
		return;
	}
	const struct layer *layer = find_busiest(underlay, list, plan, tracker);
	if (!layer || !gains(list, plan, layer)) {
		underlay->layer_id = 0; // the picture is no longer kept up to date
		if (underlay->picture && (list->restacked || ++underlay->unused_for > FREED_AFTER)) {
			underlay_cache_finish(underlay);
		}
		return;
	}
	underlay->picture = underlay->picture ? underlay->picture : backdrop_create();
	if (layer->id != underlay->layer_id) {
		backdrop_invalidate(underlay->picture, layer->draw.box);
	}
	underlay->layer_id = layer->id;
	underlay->unused_for = 0;
}

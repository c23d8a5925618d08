// Keeps the picture beneath one busy translucent layer.
#include "compositor/composition/backdrop_cache.h"

#include "compositor/composition/damage.h"
#include "compositor/composition/layer_list.h"
#include "util/region.h"

// Frames in which a layer changed and nothing beneath it did, before it counts as busy.
#define BUSY_AFTER 2
#define FREED_AFTER 120

void backdrop_cache_finish(struct backdrop_cache *cache) {
	backdrop_destroy(cache->picture);
	*cache = (struct backdrop_cache){0};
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

static const struct layer *find_busiest(const struct backdrop_cache *cache,
	const struct layer_list *list, const struct frame_plan *plan,
	const struct damage_tracker *tracker) {
	const struct layer *best = NULL;
	double most = 0;
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		const struct layer_plan *planned = frame_plan_for(plan, layer);
		double worth = planned->traffic * (layer->id == cache->layer_id ? 2 : 1);
		if (worth > most && planned->place == PLACE_TARGET &&
			damage_changes_alone(tracker, layer) >= BUSY_AFTER &&
			2 * region_area(&layer->draw.opaque) < box_area(&layer->draw.box)) {
			best = layer;
			most = worth;
		}
	}
	return best;
}

void backdrop_cache_assign(struct backdrop_cache *cache, const struct layer_list *list,
	const struct frame_plan *plan, const struct damage_tracker *tracker) {
	if (plan->reused && !cache->picture &&
		damage_changes_alone(tracker, list->stack[list->span.first]) != BUSY_AFTER) {
		return;
	}
	const struct layer *layer = find_busiest(cache, list, plan, tracker);
	if (!layer || !gains(list, plan, layer)) {
		cache->layer_id = 0; // the picture is no longer kept up to date
		if (cache->picture && (list->restacked || ++cache->unused_for > FREED_AFTER)) {
			backdrop_cache_finish(cache);
		}
		return;
	}
	cache->picture = cache->picture ? cache->picture : backdrop_create();
	if (layer->id != cache->layer_id) {
		backdrop_invalidate(cache->picture, layer->draw.box);
	}
	cache->layer_id = layer->id;
	cache->unused_for = 0;
}

// Finds the client target's damage.
//
// The target's picture depends on the client layers alone: planes above it are not taken to hide
// anything, so moving one draws nothing. A layer that moves on or off a plane leaves or joins the
// target like any other that goes or comes. What changes on a plane beneath the target counts only
// in the corners and the shadow around a hole.
#include "compositor/composition/damage.h"

#include "compositor/composition/backdrop_cache.h"
#include "compositor/composition/layer_list.h"
#include "renderer/blur.h"
#include "util/alloc.h"
#include "util/number.h"
#include "util/region.h"

struct drawn_layer {
	uint64_t id; // 0 for a layer that was not in the target
	size_t order;
	enum presence presence;
	struct wlr_box box;
	bool stays; // in its place, in this frame
};

struct layer_history {
	size_t order; // where in `drawn` it would be
	int changes_alone;
};

// One layer on its way through damage_collect().
struct visit {
	const struct layer *layer;
	struct layer_history *history;
	const struct wl_array *vanished;
	struct backdrop *cache; // of what is beneath it; may be NULL
};

void damage_tracker_init(struct damage_tracker *tracker) {
	*tracker = (struct damage_tracker){.layers.entry_size = sizeof(struct layer_history)};
}

void damage_tracker_finish(struct damage_tracker *tracker) {
	layer_table_finish(&tracker->layers);
	wl_array_release(&tracker->drawn);
	wl_array_release(&tracker->vanished);
}

int damage_changes_alone(const struct damage_tracker *tracker, const struct layer *layer) {
	const struct layer_history *history = layer_table_find(&tracker->layers, layer);
	return history ? history->changes_alone : 0;
}

// NULL if the target does not hold the layer.
static struct drawn_layer *find_drawn(
	const struct damage_tracker *tracker, const struct layer *layer) {
	const struct layer_history *history = layer_table_find(&tracker->layers, layer);
	struct drawn_layer *drawn = tracker->drawn.data;
	bool found = history && history->order < tracker->drawn.size / sizeof(*drawn) &&
		drawn[history->order].id == layer->id;
	return found ? &drawn[history->order] : NULL;
}

// Treats each layer that moved, changed or rose past another as gone, so that it comes anew.
static void find_vanished(
	struct damage_tracker *tracker, const struct layer_list *list, const struct frame_plan *plan) {
	size_t highest = 0; // of the old places of the layers beneath
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		struct drawn_layer *drawn = find_drawn(tracker, layer);
		if (drawn && !layer->changed && drawn->order >= highest &&
			drawn->presence == frame_plan_for(plan, layer)->presence) {
			drawn->stays = true;
			highest = drawn->order;
		}
	}
	struct drawn_layer *drawn;
	wl_array_for_each(drawn, &tracker->drawn) {
		if (drawn->id && !drawn->stays) {
			*(struct drawn_layer *)allocated(wl_array_add(&tracker->vanished, sizeof(*drawn))) =
				*drawn;
			drawn->id = 0;
		}
	}
}

static void note_drawn(
	struct damage_tracker *tracker, const struct layer_list *list, const struct frame_plan *plan) {
	tracker->drawn.size = 0;
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		enum presence presence = frame_plan_for(plan, layer)->presence;
		struct drawn_layer *drawn = allocated(wl_array_add(&tracker->drawn, sizeof(*drawn)));
		*drawn = (struct drawn_layer){
			presence == PRESENCE_NONE ? 0 : layer->id, i, presence, layer->draw.box};
		((struct layer_history *)layer_table_get(&tracker->layers, layer))->order = i;
	}
}

static void damage_box(pixman_region32_t *damage, struct wlr_box box) {
	pixman_region32_t region;
	region_init_box(&region, box);
	region_add_damage(damage, &region);
	pixman_region32_fini(&region);
}

// `box` changed beneath a layer that blurs.
static void reach_through(
	const struct layer *layer, struct wlr_box box, pixman_region32_t *damage) {
	if (!boxes_overlap(&box, &layer->blur_reach)) {
		return;
	}
	box = box_clip(
		box_grow(box, blur_reach(layer->draw.blur_radius)), region_extents(&layer->draw.blur_area));
	backdrop_invalidate(layer->draw.backdrop, box);
	damage_box(damage, box);
}

static void damage_blur(const struct visit *visit, pixman_region32_t *damage) {
	const struct layer *layer = visit->layer;
	pixman_region32_t beneath;
	pixman_region32_init(&beneath);
	pixman_region32_copy(&beneath, damage);
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(&beneath, &count);
	for (int i = 0; i < count; i++) {
		reach_through(layer, box_from_rect(&rects[i]), damage);
	}
	pixman_region32_fini(&beneath);
	const struct drawn_layer *gone;
	wl_array_for_each(gone, visit->vanished) {
		if (gone->order < visit->history->order) {
			reach_through(layer, gone->box, damage);
		}
	}
}

// `stacked` is what changed beneath the layer, its blur included.
static void follow_beneath(const struct visit *visit, const pixman_region32_t *stacked) {
	const pixman_region32_t *own = &visit->layer->damage;
	struct layer_history *history = visit->history;
	if (pixman_region32_not_empty(own)) {
		bool alone = !region_covers(stacked, region_extents(own));
		history->changes_alone = alone ? min_int(history->changes_alone + 1, 1000) : 0;
	}
	if (!visit->cache) {
		return;
	}
	backdrop_invalidate_region(visit->cache, stacked);
	const struct drawn_layer *gone;
	wl_array_for_each(gone, visit->vanished) {
		if (gone->order < history->order) {
			backdrop_invalidate(visit->cache, gone->box);
		}
	}
}

// What changed in the parts of a layer that do not show through its hole.
static void damage_around_hole(const struct layer *layer, pixman_region32_t *stacked) {
	pixman_region32_t corners, around;
	shape_corners(&layer->draw.shape, &corners);
	pixman_region32_init(&around);
	pixman_region32_subtract(&around, &layer->damage, &layer->draw.opaque);
	if (layer->draw.opaque_corners) {
		pixman_region32_subtract(&around, &around, &corners);
	}
	if (layer->draw.shadow_reach && pixman_region32_not_empty(&around)) {
		region_clip(&corners, &corners, layer->draw.box);
		region_add_damage(stacked, &corners);
	}
	region_add_damage(stacked, &around);
	pixman_region32_fini(&around);
	pixman_region32_fini(&corners);
}

// For a layer on a plane. `on_planes` is what changed on the planes beneath it.
static void damage_corners(const struct layer *layer, bool has_hole, pixman_region32_t *on_planes,
	pixman_region32_t *stacked) {
	pixman_region32_subtract(on_planes, on_planes, &layer->draw.opaque);
	if (has_hole) {
		pixman_region32_t corners;
		pixman_region32_init(&corners);
		region_clip(&corners, on_planes, layer->draw.box);
		pixman_region32_subtract(stacked, stacked, &layer->draw.opaque);
		region_add_damage(stacked, &corners);
		pixman_region32_fini(&corners);
		damage_around_hole(layer, stacked);
	}
	region_add_damage(on_planes, &layer->damage);
}

static void damage_newcomer(const struct visit *visit, pixman_region32_t *stacked) {
	const struct render_layer *draw = &visit->layer->draw;
	damage_box(stacked, draw->box);
	visit->history->changes_alone = 0;
	if (visit->cache) {
		backdrop_invalidate(visit->cache, draw->box);
	}
	if (draw->blur_radius) {
		backdrop_invalidate(draw->backdrop, draw->box);
	}
}

static void damage_drawn(const struct visit *visit, pixman_region32_t *stacked) {
	const struct layer *layer = visit->layer;
	if (layer->draw.blur_radius) {
		damage_blur(visit, stacked);
	}
	follow_beneath(visit, stacked);
	if (pixman_region32_not_empty(stacked)) {
		pixman_region32_subtract(stacked, stacked, &layer->draw.opaque);
	}
	region_add_damage(stacked, &layer->damage);
}

void damage_collect(struct damage_tracker *tracker, const struct layer_list *list,
	const struct frame_plan *plan, const struct backdrop_cache *cache, pixman_region32_t *damage) {
	if (!plan->reused) {
		find_vanished(tracker, list, plan);
	}
	pixman_region32_t stacked; // what changed in the picture of the layers so far
	pixman_region32_t on_planes;
	pixman_region32_init(&stacked);
	pixman_region32_init(&on_planes);
	for (size_t i = plan->reused ? list->span.first : 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		enum presence presence = frame_plan_for(plan, layer)->presence;
		if (presence == PRESENCE_NONE) {
			continue;
		}
		struct visit visit = {layer, layer_table_get(&tracker->layers, layer), &tracker->vanished,
			backdrop_cache_picture_for(cache, layer)};
		if (!find_drawn(tracker, layer)) {
			damage_newcomer(&visit, &stacked);
		} else if (presence == PRESENCE_DRAWN) {
			damage_drawn(&visit, &stacked);
		} else {
			damage_corners(layer, presence == PRESENCE_HOLE, &on_planes, &stacked);
		}
	}
	const struct drawn_layer *gone;
	wl_array_for_each(gone, &tracker->vanished) {
		damage_box(&stacked, gone->box);
	}
	tracker->vanished.size = 0;
	if (!plan->reused) {
		note_drawn(tracker, list, plan);
	}
	region_add_damage(damage, &stacked);
	pixman_region32_fini(&stacked);
	pixman_region32_fini(&on_planes);
}

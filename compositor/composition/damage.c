// The target's picture depends on the client layers alone: planes above it are not taken to hide
// anything, so moving one draws nothing. A layer that moves on or off a plane leaves or joins the
// target like any other that goes or comes. What changes on a plane beneath the target counts only
// in the corners of a hole.
#include "compositor/composition/damage.h"

#include "compositor/composition/layer_list.h"
#include "renderer/blur.h"
#include "util/number.h"
#include "util/region.h"

static bool in_target(const struct layer *layer) {
	return layer->listed && layer->draw.presence != PRESENCE_NONE;
}

// Treats each layer that moved, changed or rose past another as gone, so that it comes anew.
static void find_vanished(struct layer_list *list) {
	struct layer *layer;
	wl_list_for_each(layer, &list->all, link) {
		if (layer->changed || !in_target(layer) || layer->draw.presence != layer->drawn.presence) {
			layer_list_vacate(list, layer);
		}
	}
	size_t highest = 0; // of the old places of the layers beneath
	for (size_t i = 0; i < list->count; i++) {
		layer = list->stack[i];
		if (layer->drawn.present && layer->drawn.order < highest) {
			layer_list_vacate(list, layer);
		} else if (layer->drawn.present) {
			highest = layer->drawn.order;
		}
	}
}

static void damage_box(pixman_region32_t *damage, struct wlr_box box) {
	pixman_region32_t region;
	region_init_box(&region, box);
	region_add_damage(damage, &region);
	pixman_region32_fini(&region);
}

// `box` changed beneath a layer that blurs.
static void reach_through(struct layer *layer, struct wlr_box box, pixman_region32_t *damage) {
	if (!boxes_overlap(&box, &layer->blur_reach)) {
		return;
	}
	box = box_clip(
		box_grow(box, blur_reach(layer->draw.blur_radius)), region_extents(&layer->draw.blur_area));
	backdrop_invalidate(layer->draw.backdrop, box);
	damage_box(damage, box);
}

static void damage_blur(struct layer_list *list, struct layer *layer, pixman_region32_t *damage) {
	pixman_region32_t beneath;
	pixman_region32_init(&beneath);
	pixman_region32_copy(&beneath, damage);
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(&beneath, &count);
	for (int i = 0; i < count; i++) {
		reach_through(layer, box_from_rect(&rects[i]), damage);
	}
	pixman_region32_fini(&beneath);
	const struct drawn *gone;
	wl_array_for_each(gone, &list->vanished) {
		if (gone->order < layer->drawn.order) {
			reach_through(layer, gone->box, damage);
		}
	}
}

// `stacked` is what changed beneath the layer, its blur included.
static void follow_beneath(
	const struct layer_list *list, struct layer *layer, const pixman_region32_t *stacked) {
	bool changes = pixman_region32_not_empty(&layer->damage);
	if (changes) {
		bool alone = !region_covers(stacked, region_extents(&layer->damage));
		layer->changes_alone = alone ? min_int(layer->changes_alone + 1, 1000) : 0;
	}
	if (!layer->draw.still) {
		return;
	}
	backdrop_invalidate_region(layer->draw.still, stacked);
	const struct drawn *gone;
	wl_array_for_each(gone, &list->vanished) {
		if (gone->order < layer->drawn.order) {
			backdrop_invalidate(layer->draw.still, gone->box);
		}
	}
}

// For a layer on a plane. `on_planes` is what changed on the planes beneath it.
static void damage_corners(
	const struct layer *layer, pixman_region32_t *on_planes, pixman_region32_t *stacked) {
	pixman_region32_subtract(on_planes, on_planes, &layer->draw.opaque);
	if (layer_has_hole(layer)) {
		pixman_region32_t corners;
		pixman_region32_init(&corners);
		region_clip(&corners, on_planes, layer->draw.box);
		pixman_region32_subtract(stacked, stacked, &layer->draw.opaque);
		region_add_damage(stacked, &corners);
		pixman_region32_fini(&corners);
	}
	region_add_damage(on_planes, &layer->damage);
}

void damage_collect(struct layer_list *list, pixman_region32_t *damage) {
	if (!list->plan_kept) {
		find_vanished(list);
	}
	pixman_region32_t stacked; // what changed in the picture of the layers so far
	pixman_region32_t on_planes;
	pixman_region32_init(&stacked);
	pixman_region32_init(&on_planes);
	for (size_t i = list->plan_kept ? list->lone->index : 0; i < list->count; i++) {
		struct layer *layer = list->stack[i];
		if (!in_target(layer)) {
			continue;
		}
		if (!layer->drawn.present) {
			damage_box(&stacked, layer->draw.box);
			layer->changes_alone = 0;
			if (layer->draw.still) {
				backdrop_invalidate(layer->draw.still, layer->draw.box);
			}
			if (layer->draw.blur_radius) {
				backdrop_invalidate(layer->draw.backdrop, layer->draw.box);
			}
		} else if (layer->draw.presence != PRESENCE_DRAWN) {
			damage_corners(layer, &on_planes, &stacked);
		} else {
			if (layer->draw.blur_radius) {
				damage_blur(list, layer, &stacked);
			}
			follow_beneath(list, layer, &stacked);
			if (pixman_region32_not_empty(&stacked)) {
				pixman_region32_subtract(&stacked, &stacked, &layer->draw.opaque);
			}
			region_add_damage(&stacked, &layer->damage);
		}
		layer->drawn = (struct drawn){
			.present = true, .presence = layer->draw.presence, .order = i, .box = layer->draw.box};
	}
	const struct drawn *gone;
	wl_array_for_each(gone, &list->vanished) {
		damage_box(&stacked, gone->box);
	}
	list->vanished.size = 0;
	region_add_damage(damage, &stacked);
	pixman_region32_fini(&stacked);
	pixman_region32_fini(&on_planes);
}

// The fifth stage of a frame: draws the client target.
#include "compositor/composition/client_target.h"

#include "compositor/composition/damage.h"
#include "compositor/composition/layer_list.h"
#include "util/alloc.h"
#include "util/region.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/render/allocator.h>
#include <wlr/render/swapchain.h>
#include <wlr/types/wlr_output.h>

void target_init(struct target *target, struct wlr_output *output) {
	*target = (struct target){.output = output};
	pixman_region32_init(&target->damage);
	damage_tracker_init(&target->tracker);
	stale_regions_init(&target->stale);
}

void target_release(struct target *target) {
	stale_regions_clear(&target->stale);
	backdrop_cache_finish(&target->cache);
	wlr_buffer_unlock(target->front);
	wlr_buffer_drop(target->blank);
	wlr_swapchain_destroy(target->alpha_swapchain);
	target->front = target->blank = NULL;
	target->alpha_swapchain = NULL;
}

void target_finish(struct target *target) {
	target_release(target);
	pixman_region32_fini(&target->damage);
	damage_tracker_finish(&target->tracker);
	free((void *)target->layers);
}

bool target_prepare(struct target *target, const struct wlr_output_state *state) {
	struct wlr_output *output = target->output;
	target_release(target);
	if (!wlr_output_configure_primary_swapchain(output, state, &output->swapchain)) {
		return false;
	}
	const struct wlr_swapchain *swapchain = output->swapchain;
	target->blank = wlr_allocator_create_buffer(
		output->allocator, swapchain->width, swapchain->height, &swapchain->format);
	if (!target->blank) {
		return false;
	}
	pixman_region32_t all;
	pixman_region32_init_rect(&all, 0, 0, swapchain->width, swapchain->height);
	struct render_pass pass = {.target = target->blank, .damage = &all};
	memcpy(pass.background, target->style.background, sizeof(pass.background));
	bool ok = renderer_draw(target->renderer, &pass);
	pixman_region32_fini(&all);
	if (!ok) {
		target_release(target);
	}
	return ok;
}

bool target_drop_modifiers(struct target *target) {
	struct wlr_output *output = target->output;
	struct wlr_swapchain *old = output->swapchain;
	if (!old || old->format.len < 2) {
		return false;
	}
	uint64_t implicit = DRM_FORMAT_MOD_INVALID;
	struct wlr_drm_format format = {old->format.format, 1, 1, &implicit};
	output->swapchain =
		allocated(wlr_swapchain_create(output->allocator, old->width, old->height, &format));
	bool ok = target_prepare(target, NULL);
	wlr_swapchain_destroy(ok ? old : output->swapchain);
	output->swapchain = ok ? output->swapchain : old;
	return ok;
}

void target_collect_damage(
	struct target *target, const struct layer_list *list, const struct frame_plan *plan) {
	backdrop_cache_assign(&target->cache, list, plan, &target->tracker);
	damage_collect(&target->tracker, list, plan, &target->cache, &target->damage);
	stale_regions_add(&target->stale, &target->damage);
}

// The primary buffer's modifiers are ones that we can draw. NULL if no overlay takes any of them.
static struct wlr_swapchain *create_alpha_swapchain(
	const struct target *target, const struct wlr_swapchain *primary) {
	struct wlr_drm_format_set usable = {0};
	for (size_t i = 0; i < primary->format.len; i++) {
		uint64_t modifier = primary->format.modifiers[i];
		if (!target->overlay_formats ||
			wlr_drm_format_set_has(target->overlay_formats, DRM_FORMAT_ARGB8888, modifier)) {
			wlr_drm_format_set_add(&usable, DRM_FORMAT_ARGB8888, modifier);
		}
	}
	struct wlr_swapchain *swapchain = usable.len
		? wlr_swapchain_create(
			  target->output->allocator, primary->width, primary->height, usable.formats)
		: NULL;
	wlr_drm_format_set_finish(&usable);
	return swapchain;
}

static struct wlr_buffer *acquire(struct target *target, enum target_kind kind) {
	bool alpha = kind != TARGET_OPAQUE;
	struct wlr_swapchain *primary = target->output->swapchain;
	if (alpha && !target->alpha_swapchain && primary) {
		target->alpha_swapchain = create_alpha_swapchain(target, primary);
	}
	struct wlr_swapchain *swapchain = alpha ? target->alpha_swapchain : primary;
	return swapchain ? wlr_swapchain_acquire(swapchain, NULL) : NULL;
}

struct wlr_buffer *target_sample(struct target *target, enum target_kind kind) {
	if (target->front && target->front_kind == kind) {
		return target->front;
	}
	struct wlr_buffer *buffer = acquire(target, kind);
	wlr_buffer_unlock(buffer); // the swapchain keeps it
	return buffer;
}

static bool repaint(struct target *target, const struct layer_list *list,
	const struct frame_plan *plan, struct wlr_buffer *buffer, const pixman_region32_t *region) {
	if (target->capacity < list->count) {
		target->capacity = 2 * list->count;
		target->layers = (const struct render_layer **)xreallocarray(
			(void *)target->layers, target->capacity, sizeof(struct render_layer *));
	}
	struct render_layer copies[MAX_PLANES + 1]; // one for each plane, and one for the cache
	size_t copy_count = 0;
	pixman_region32_t tint;
	pixman_region32_init(&tint);
	struct render_pass pass = {
		.target = buffer,
		.damage = region,
		.layers = target->layers,
		.transparent = target->front_kind == TARGET_CLEAR,
		.tint = target->style.tint ? &tint : NULL,
	};
	memcpy(pass.background, target->style.background, sizeof(pass.background));
	for (size_t i = 0; i < list->count; i++) {
		const struct render_layer *draw = &list->stack[i]->draw;
		enum presence presence = frame_plan_for(plan, list->stack[i])->presence;
		struct backdrop *cache = backdrop_cache_picture_for(&target->cache, list->stack[i]);
		if (presence == PRESENCE_NONE) {
			continue;
		}
		if (presence != PRESENCE_DRAWN || cache) {
			struct render_layer *copy = &copies[copy_count++];
			*copy = *draw;
			copy->presence = presence;
			copy->cache = cache;
			draw = copy;
		}
		target->layers[pass.count++] = draw;
		if (pass.tint && draw->presence == PRESENCE_DRAWN) {
			region_add_box(&tint, draw->box);
		} else if (pass.tint && draw->presence == PRESENCE_HOLE) {
			region_remove_box(&tint, draw->box);
		}
	}
	bool ok = renderer_draw(target->renderer, &pass);
	pixman_region32_fini(&tint);
	return ok;
}

struct wlr_buffer *target_draw(struct target *target, const struct layer_list *list,
	const struct frame_plan *plan, enum target_kind kind, struct wlr_box crop, int64_t *pixels) {
	pixman_box32_t rect = box_to_rect(&crop);
	if (target->front && target->front_kind == kind &&
		pixman_region32_contains_rectangle(stale_region_of(&target->stale, target->front), &rect) ==
			PIXMAN_REGION_OUT) {
		return target->front;
	}
	if (kind != TARGET_OPAQUE && kind != target->alpha_kind) {
		stale_regions_clear(&target->stale);
		region_add_box(&target->damage, crop);
		target->alpha_kind = kind;
	}
	// If the display still shows the old buffer, it holds a lock of its own.
	wlr_buffer_unlock(target->front);
	target->front = acquire(target, kind);
	target->front_kind = kind;
	if (!target->front) {
		return NULL;
	}
	pixman_region32_t *stale = stale_region_of(&target->stale, target->front);
	pixman_region32_t region;
	pixman_region32_init(&region);
	region_clip(&region, stale, crop);
	bool ok =
		!pixman_region32_not_empty(&region) || repaint(target, list, plan, target->front, &region);
	if (ok) {
		*pixels += region_area(&region);
		region_remove_box(stale, crop);
	}
	pixman_region32_fini(&region);
	return ok ? target->front : NULL;
}

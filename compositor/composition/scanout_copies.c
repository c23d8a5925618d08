// Buffers of ours that planes show in place of shared memory or a colour.
//
// A copy for an overlay is as large as the client's buffer. One for the primary plane is as large
// as the output, with the layer at its place. The client target hides the rest of it.
#include "compositor/composition/scanout_copies.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/stale_regions.h"
#include "renderer/pixman/rows.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/region.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/render/allocator.h>
#include <wlr/render/pixman.h>
#include <wlr/render/swapchain.h>
#include <wlr/types/wlr_output.h>

// Past this, further layers are taken to hide nothing.
#define MAX_VISIBLE_RECTS 64

struct copy {
	struct wl_list link;
	uint64_t layer_id;
	struct wlr_swapchain *swapchain;
	struct wlr_buffer *front; // locked
	struct stale_regions stale;
	pixman_region32_t damage; // between the last frame's buffer and `front`
	bool has_damage; // this frame's is in `stale`
	struct contents_key {
		int x, y; // of the client's buffer in ours
		enum plane_source source;
		uint32_t color;
	} key;
};

void scanout_copies_init(struct scanout_copies *copies, struct wlr_output *output) {
	*copies = (struct scanout_copies){.output = output};
	wl_list_init(&copies->all);
}

static void copy_destroy(struct copy *copy) {
	stale_regions_clear(&copy->stale);
	wlr_buffer_unlock(copy->front);
	wlr_swapchain_destroy(copy->swapchain);
	pixman_region32_fini(&copy->damage);
	wl_list_remove(&copy->link);
	free(copy);
}

void scanout_copies_keep(struct scanout_copies *copies, const struct plane_config *config) {
	struct copy *copy, *next;
	wl_list_for_each_safe(copy, next, &copies->all, link) {
		bool shown = false;
		for (int i = 0; config && i < config->count; i++) {
			shown |= config->planes[i].buffer == copy->front;
		}
		copy->has_damage = false;
		pixman_region32_clear(&copy->damage);
		if (!shown) {
			copy_destroy(copy);
		}
	}
}

void scanout_copies_finish(struct scanout_copies *copies) {
	scanout_copies_keep(copies, NULL);
	wlr_allocator_destroy(copies->allocator);
}

// wlroots picks an allocator for a renderer, and for pixman one whose buffers can be mapped.
static struct wlr_allocator *get_allocator(struct scanout_copies *copies) {
	if (!copies->allocator) {
		struct wlr_renderer *pixman = allocated(wlr_pixman_renderer_create());
		copies->allocator = wlr_allocator_autocreate(copies->output->backend, pixman);
		wlr_renderer_destroy(pixman);
	}
	return copies->allocator;
}

static struct copy *get_copy(
	struct scanout_copies *copies, uint64_t layer_id, int width, int height, uint32_t format) {
	struct copy *copy;
	wl_list_for_each(copy, &copies->all, link) {
		const struct wlr_swapchain *swapchain = copy->swapchain;
		if (copy->layer_id == layer_id && swapchain->width == width &&
			swapchain->height == height && swapchain->format.format == format) {
			return copy;
		}
	}
	if (!get_allocator(copies)) {
		return NULL;
	}
	uint64_t linear = DRM_FORMAT_MOD_LINEAR;
	copy = xcalloc(1, sizeof(*copy));
	copy->layer_id = layer_id;
	copy->swapchain = allocated(wlr_swapchain_create(
		copies->allocator, width, height, &(struct wlr_drm_format){format, 1, 1, &linear}));
	stale_regions_init(&copy->stale);
	pixman_region32_init(&copy->damage);
	wl_list_insert(&copies->all, &copy->link);
	return copy;
}

// Initialises `visible` to the pixels of the client's buffer that can be seen on the plane. The
// renderer would leave out the rest too.
static void find_visible(const struct plane *plane, pixman_region32_t *visible) {
	const struct layer *layer = plane->layer;
	const struct wlr_buffer *buffer = layer_buffer(layer);
	struct wlr_box all = {0, 0, buffer->width, buffer->height};
	region_init_box(visible, layer_is_pixel_for_pixel(layer) ? plane->layout.box : all);
	if (!layer_is_pixel_for_pixel(layer)) {
		return;
	}
	const struct layer_list *list = layer->list;
	for (size_t i = layer->index + 1;
		i < list->count && pixman_region32_n_rects(visible) <= MAX_VISIBLE_RECTS; i++) {
		pixman_region32_subtract(visible, visible, &list->stack[i]->draw.opaque);
	}
	pixman_region32_translate(visible, (int)layer->draw.source.x - layer->draw.box.x,
		(int)layer->draw.source.y - layer->draw.box.y);
	region_clip(visible, visible, all);
}

// Begins an access if it returns pixels.
static struct rows open_rows(struct wlr_buffer *buffer, uint32_t access) {
	void *data = NULL;
	uint32_t format = 0;
	size_t stride = 0;
	if (!wlr_buffer_begin_data_ptr_access(buffer, access, &data, &format, &stride)) {
		return (struct rows){0};
	}
	if (((uintptr_t)data | stride) % sizeof(uint32_t)) {
		wlr_buffer_end_data_ptr_access(buffer);
		return (struct rows){0};
	}
	return (struct rows){data, stride / sizeof(uint32_t)};
}

static struct rows rows_from(struct rows rows, int x, int y) {
	return (struct rows){rows.first + y * rows.stride + x, rows.stride};
}

static void copy_rows(const struct row_job *job) {
	for (int y = 0; y < job->height; y++) {
		memcpy(rows_from(job->target, 0, y).first, rows_from(job->source, 0, y).first,
			job->width * sizeof(uint32_t));
	}
}

static void fill_rows(const struct row_job *job) {
	pixman_fill(
		job->target.first, (int)job->target.stride, 32, 0, 0, job->width, job->height, job->color);
}

// With no `source`, it fills the region.
static bool write_front(struct copy *copy, struct wlr_buffer *source, pixman_region32_t *region) {
	struct rows to = open_rows(copy->front, WLR_BUFFER_DATA_PTR_ACCESS_WRITE);
	if (!to.first) {
		return false;
	}
	struct rows from = source ? open_rows(source, WLR_BUFFER_DATA_PTR_ACCESS_READ) : to;
	const struct row_kernels *kernels =
		copy->swapchain->format.format == DRM_FORMAT_XRGB8888 ? row_kernels_find() : NULL;
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(region, &count);
	for (const pixman_box32_t *rect = rects; from.first && rect < rects + count; rect++) {
		struct row_job job = {.target = rows_from(to, rect->x1, rect->y1),
			.source = rows_from(from, rect->x1 - copy->key.x, rect->y1 - copy->key.y),
			.color = copy->key.color,
			.width = rect->x2 - rect->x1,
			.height = rect->y2 - rect->y1,
			.final = true};
		if (!source) {
			fill_rows(&job);
		} else {
			(kernels ? kernels->copy : copy_rows)(&job);
		}
	}
	if (source && from.first) {
		wlr_buffer_end_data_ptr_access(source);
	}
	wlr_buffer_end_data_ptr_access(copy->front);
	return from.first;
}

// Makes `front` a buffer that is up to date within `needed`. One that is shown is never written.
static bool refresh(struct scanout_copies *copies, struct copy *copy, struct wlr_buffer *source,
	const pixman_region32_t *needed) {
	pixman_region32_t region;
	pixman_region32_init(&region);
	pixman_region32_intersect(
		&region, needed, copy->front ? stale_region_of(&copy->stale, copy->front) : needed);
	bool ok = true;
	if (!copy->front || pixman_region32_not_empty(&region)) {
		region_add_damage(&copy->damage, &region);
		wlr_buffer_unlock(copy->front);
		copy->front = wlr_swapchain_acquire(copy->swapchain, NULL);
		pixman_region32_t *stale = copy->front ? stale_region_of(&copy->stale, copy->front) : NULL;
		ok = stale && pixman_region32_intersect(&region, needed, stale) &&
			write_front(copy, source, &region);
		if (ok) {
			copies->pixels += region_area(&region);
			pixman_region32_subtract(stale, stale, &region);
		}
	}
	pixman_region32_fini(&region);
	return ok;
}

static void note_changes(struct copy *copy, const struct layer *layer, struct contents_key key) {
	if (memcmp(&key, &copy->key, sizeof(key)) != 0) {
		stale_regions_clear(&copy->stale);
		copy->key = key;
	} else if (key.source == SOURCE_COPY && !copy->has_damage) {
		pixman_region32_t damage;
		pixman_region32_init(&damage);
		pixman_region32_copy(&damage, &layer->buffer_damage);
		pixman_region32_translate(&damage, key.x, key.y);
		stale_regions_add(&copy->stale, &damage);
		pixman_region32_fini(&damage);
	}
	copy->has_damage = true;
}

bool scanout_copies_update(
	struct scanout_copies *copies, struct plane *plane, enum plane_source source, bool primary) {
	const struct layer *layer = plane->layer;
	struct plane_layout *layout = &plane->layout;
	struct wlr_buffer *buffer = source == SOURCE_COPY ? layer_buffer(layer) : NULL;
	struct contents_key key = {.source = source};
	struct wlr_box whole = {0, 0, layout->box.width, layout->box.height};
	pixman_region32_t needed;
	if (buffer) {
		layer->draw.image->release_early = false; // the next frame may uncover more of it
		find_visible(plane, &needed);
		whole = (struct wlr_box){0, 0, buffer->width, buffer->height};
	} else {
		layer_get_color(layer, &key.color);
		region_init_box(&needed, whole);
		layout->source = (struct wlr_fbox){0, 0, whole.width, whole.height};
		layout->style.opaque = key.color >> 24 == 0xff;
	}
	if (buffer && primary) {
		key.x = layout->box.x - (int)layout->source.x;
		key.y = layout->box.y - (int)layout->source.y;
		pixman_region32_translate(&needed, key.x, key.y);
		layout->box = whole = (struct wlr_box){0, 0, copies->output->width, copies->output->height};
		layout->source = (struct wlr_fbox){0, 0, whole.width, whole.height};
	}
	bool opaque =
		layout->style.opaque || (buffer && buffer_get_format(buffer).format == DRM_FORMAT_XRGB8888);
	struct copy *copy = get_copy(copies, layer->id, whole.width, whole.height,
		opaque ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_ARGB8888);
	if (copy) {
		note_changes(copy, layer, key);
	}
	bool ok = copy && refresh(copies, copy, buffer, &needed);
	pixman_region32_fini(&needed);
	if (ok) {
		plane_set_buffer(plane, copy->front);
		plane->damage = &copy->damage;
	}
	return ok;
}

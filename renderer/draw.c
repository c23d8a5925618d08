// Draws a render pass with either painter.
//
// A pass has three steps. First each out-of-date backdrop is rebuilt, bottom to top: the layers
// beneath it are drawn into a scratch picture, which is blurred. Next the cached picture is
// brought up to date, if a layer has one. Then the layers are drawn into the target, where those
// pictures are further sources. No step reads the target, which is why a partial repaint equals a
// full one.
#include "renderer/painter.h"
#include "util/alloc.h"
#include "util/region.h"

#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/util/transform.h>

// What is left to draw is not cut into more pieces than this: overdrawing costs less.
#define MAX_OPEN_RECTS 128
#define LARGE_AREA (1 << 16)

static const float nothing[4] = {0};
static const float tint_color[4] = {0.25F, 0, 0.25F, 0.25F};

static bool is_whole(double value) {
	return fabs(value - round(value)) < 1e-6;
}

static struct brush layer_brush(const struct render_layer *layer) {
	struct brush brush = {
		.image = layer->image,
		.color = layer->color,
		.origin = layer->box,
		.opacity = layer->opacity,
	};
	// Three corners of the unit square show what the transform does.
	struct wlr_fbox corners[3] = {{.x = 0}, {.x = 1}, {.y = 1}};
	for (size_t i = 0; i < LENGTH(corners); i++) {
		wlr_fbox_transform(
			&corners[i], &corners[i], wlr_output_transform_invert(layer->transform), 1, 1);
	}
	const struct wlr_fbox *source = &layer->source;
	double *m = brush.mapping.m;
	m[0] = (corners[1].x - corners[0].x) * source->width / layer->box.width;
	m[1] = (corners[2].x - corners[0].x) * source->width / layer->box.height;
	m[2] = source->x + corners[0].x * source->width;
	m[3] = (corners[1].y - corners[0].y) * source->height / layer->box.width;
	m[4] = (corners[2].y - corners[0].y) * source->height / layer->box.height;
	m[5] = source->y + corners[0].y * source->height;
	brush.smooth =
		fabs(m[0] + m[1]) != 1 || fabs(m[3] + m[4]) != 1 || !is_whole(m[2]) || !is_whole(m[5]);

	brush.limits.x = (int)floor(source->x);
	brush.limits.y = (int)floor(source->y);
	brush.limits.width = (int)ceil(source->x + source->width) - brush.limits.x;
	brush.limits.height = (int)ceil(source->y + source->height) - brush.limits.y;
	return brush;
}

static struct brush backdrop_brush(const struct render_layer *layer) {
	struct blur_kernel kernel;
	blur_kernel_init(&kernel, layer->blur_radius);
	int size = 1 << kernel.shift;
	const struct wlr_box *cells = &layer->backdrop->cells;
	return (struct brush){
		.backdrop = layer->backdrop,
		.color = layer->color,
		.mapping = {{1.0 / size, 0, 0, 0, 1.0 / size, 0}},
		.origin = {cells->x * size, cells->y * size, cells->width * size, cells->height * size},
		.limits = {0, 0, cells->width, cells->height},
		.smooth = size > 1,
		.opacity = layer->blur_opacity,
	};
}

static struct brush cache_brush(const struct render_layer *layer) {
	const struct wlr_box *whole = &layer->cache->cells;
	return (struct brush){.backdrop = layer->cache,
		.color = layer->color,
		.mapping = {{1, 0, 0, 0, 1, 0}},
		.origin = *whole,
		.limits = *whole,
		.opacity = 1};
}

static void paint_part(struct renderer *renderer, const struct brush *brush,
	const struct brush *beneath, enum stroke stroke, const struct shape *shape,
	const pixman_region32_t *part) {
	const struct painter *painter = renderer->painter;
	if (beneath && stroke == STROKE_BLEND && painter->paint_both &&
		painter->paint_both(renderer, brush, beneath, part)) {
		return;
	}
	if (beneath && stroke != STROKE_OPAQUE) {
		painter->paint(renderer, beneath, STROKE_OPAQUE, NULL, part);
	}
	painter->paint(renderer, brush, stroke, shape, part);
}

// Paints `region` with the cheapest stroke that is right for each part of it. With `beneath`, which
// is opaque, nothing has been painted there yet.
static void paint(struct renderer *renderer, const struct brush *brush, const struct brush *beneath,
	const struct shape *shape, const pixman_region32_t *opaque, const pixman_region32_t *region) {
	pixman_region32_t parts[3];
	if (shape->soft) {
		region_init_box(&parts[STROKE_CORNER], shape->box);
	} else {
		shape_corners(shape, &parts[STROKE_CORNER]);
	}
	pixman_region32_init(&parts[STROKE_BLEND]);
	pixman_region32_init(&parts[STROKE_OPAQUE]);
	pixman_region32_subtract(&parts[STROKE_BLEND], region, &parts[STROKE_CORNER]);
	pixman_region32_intersect(&parts[STROKE_CORNER], &parts[STROKE_CORNER], region);
	pixman_region32_intersect(&parts[STROKE_OPAQUE], &parts[STROKE_BLEND], opaque);
	pixman_region32_subtract(&parts[STROKE_BLEND], &parts[STROKE_BLEND], opaque);
	for (enum stroke stroke = STROKE_OPAQUE; stroke <= STROKE_CORNER; stroke++) {
		if (pixman_region32_not_empty(&parts[stroke])) {
			paint_part(renderer, brush, beneath, stroke, shape, &parts[stroke]);
		}
		pixman_region32_fini(&parts[stroke]);
	}
}

// Initialises `cover` to where a layer's backdrop hides the unblurred layers beneath.
static void backdrop_cover(const struct render_layer *layer, pixman_region32_t *cover) {
	if (layer->blur_radius && layer->blur_opacity == 1) {
		shape_corners(&layer->shape, cover);
		pixman_region32_subtract(cover, &layer->blur_area, cover);
	} else {
		pixman_region32_init(cover);
	}
}

static void draw_blur(
	struct renderer *renderer, const struct render_layer *layer, const pixman_region32_t *region) {
	if (layer->blur_radius) {
		pixman_region32_t cover, blurred;
		backdrop_cover(layer, &cover);
		pixman_region32_init(&blurred);
		pixman_region32_intersect(&blurred, region, &layer->blur_area);
		struct brush brush = backdrop_brush(layer);
		paint(renderer, &brush, NULL, &layer->shape, &cover, &blurred);
		pixman_region32_fini(&blurred);
		pixman_region32_fini(&cover);
	}
}

// A ring that begins at the shape's arc, and is thick enough to pass the corner, covers just what
// the shape cuts away.
static void draw_shadow_in_corners(struct renderer *renderer, const struct render_layer *layer,
	const struct brush *whole, const pixman_region32_t *region) {
	const struct wlr_box *box = &layer->shape.box;
	int side = (int)ceilf(layer->shape.radius), thickness = side / 2 + 2;
	struct shape ring = {
		box_grow(*box, thickness), layer->shape.radius + (float)thickness, thickness};
	const double *m = whole->mapping.m;
	for (int i = 0; i < 4; i++) {
		double x = i & 1 ? box->x + box->width + layer->shadow_reach - 0.5
						 : box->x - layer->shadow_reach + 0.5;
		double y = i & 2 ? box->y + box->height - side / 2.0 : box->y + side / 2.0;
		if (!wlr_box_contains_point(&layer->box, x, y)) {
			continue; // it is off the output
		}
		x -= layer->box.x;
		y -= layer->box.y;
		struct render_layer patch = {.image = layer->image,
			.source = {floor(m[0] * x + m[1] * y + m[2]), floor(m[3] * x + m[4] * y + m[5]), 1, 1},
			.box = {i & 1 ? box->x + box->width - side : box->x,
				i & 2 ? box->y + box->height - side : box->y, side, side},
			.opacity = layer->opacity};
		pixman_region32_t part;
		pixman_region32_init(&part);
		region_clip(&part, region, patch.box);
		if (pixman_region32_not_empty(&part)) {
			struct brush brush = layer_brush(&patch);
			renderer->painter->paint(renderer, &brush, STROKE_CORNER, &ring, &part);
		}
		pixman_region32_fini(&part);
	}
}

// A layer that shows, and where.
struct shown {
	size_t index;
	pixman_region32_t region;
	bool final; // no large translucent layer is drawn after it
};

static void draw_layer(struct renderer *renderer, const struct render_layer *layer,
	const struct brush *beneath, const struct shown *shown) {
	const pixman_region32_t *region = &shown->region;
	if (!beneath) {
		draw_blur(renderer, layer, region);
	}
	struct brush brush = layer_brush(layer);
	brush.final = shown->final;
	if (layer->shadow_reach && layer->shape.radius > 0) {
		if (beneath) {
			renderer->painter->paint(renderer, beneath, STROKE_OPAQUE, NULL, region);
			beneath = NULL;
		}
		draw_shadow_in_corners(renderer, layer, &brush, region);
	}
	paint(renderer, &brush, beneath, &layer->shape, &layer->opaque, region);
}

static void draw_stack(struct renderer *renderer, const struct render_pass *pass, size_t count,
	bool flat, const pixman_region32_t *damage);

// Leaves the layer's share of each pixel in its corners to its plane.
static void open_corners(
	struct renderer *renderer, const struct render_layer *layer, const pixman_region32_t *corners) {
	static const float black[4] = {0, 0, 0, 1};
	if (layer->shadow_reach) {
		struct brush brush = layer_brush(layer);
		draw_shadow_in_corners(renderer, layer, &brush, corners);
	}
	struct brush eraser = {.color = black, .opacity = 1, .erases = true};
	renderer->painter->paint(renderer, &eraser, STROKE_CORNER, &layer->shape, corners);
}

// NOLINTNEXTLINE(misc-no-recursion): one level, as a flat stack has no holes
static void draw_hole(struct renderer *renderer, const struct render_pass *pass, size_t index,
	const pixman_region32_t *region) {
	const struct render_layer *layer = pass->layers[index];
	struct shown rest = {index};
	pixman_region32_init(&rest.region);
	pixman_region32_intersect(&rest.region, region, &layer->opaque);
	renderer->painter->clear(renderer, nothing, &rest.region);
	pixman_region32_subtract(&rest.region, region, &layer->opaque);
	draw_stack(renderer, pass, index, true, &rest.region);
	pixman_region32_t corners;
	shape_corners(&layer->shape, &corners);
	pixman_region32_intersect(&corners, &corners, &rest.region);
	if (layer->opaque_corners && pixman_region32_not_empty(&corners)) {
		open_corners(renderer, layer, &corners);
		pixman_region32_subtract(&rest.region, &rest.region, &corners);
	}
	if (pixman_region32_not_empty(&rest.region)) {
		draw_layer(renderer, layer, NULL, &rest);
	}
	pixman_region32_fini(&corners);
	pixman_region32_fini(&rest.region);
}

// Initialises `shown` to the part of `open` in which the layer is to be drawn, and takes from
// `open` what that hides.
static void claim(const struct render_layer *layer, bool flat, pixman_region32_t *open,
	pixman_region32_t *shown) {
	pixman_region32_init(shown);
	region_clip(shown, open, layer->box);
	shape_remove_hole(&layer->shape, shown);
	if (!flat && (layer->presence == PRESENCE_HOLE || layer->cache)) {
		pixman_region32_subtract(open, open, shown);
	} else if (pixman_region32_n_rects(open) <= MAX_OPEN_RECTS) {
		pixman_region32_t cover;
		backdrop_cover(layer, &cover);
		pixman_region32_subtract(open, open, &cover);
		pixman_region32_subtract(open, open, &layer->opaque);
		pixman_region32_fini(&cover);
	}
}

// Paints the background in `open`. Where the lowest layer lies straight on it, the two go together.
static void draw_background(struct renderer *renderer, const struct render_pass *pass, bool flat,
	struct shown *lowest, pixman_region32_t *open) {
	const struct render_layer *layer = lowest ? pass->layers[lowest->index] : NULL;
	bool transparent = pass->transparent && !flat;
	if (layer && !transparent && !layer->blur_radius &&
		(flat || layer->presence == PRESENCE_DRAWN)) {
		struct shown both = *lowest;
		pixman_region32_init(&both.region);
		pixman_region32_intersect(&both.region, open, &lowest->region);
		draw_layer(
			renderer, layer, &(struct brush){.color = pass->background, .opacity = 1}, &both);
		pixman_region32_subtract(open, open, &both.region);
		pixman_region32_subtract(&lowest->region, &lowest->region, &both.region);
		pixman_region32_fini(&both.region);
	}
	if (pixman_region32_not_empty(open)) {
		renderer->painter->clear(renderer, transparent ? nothing : pass->background, open);
	}
}

// Draws the lowest `count` layers within `damage`, leaving out whatever is covered. A `flat` stack
// is the picture that they make together, on planes or not.
//
// NOLINTNEXTLINE(misc-no-recursion): see draw_hole()
static void draw_stack(struct renderer *renderer, const struct render_pass *pass, size_t count,
	bool flat, const pixman_region32_t *damage) {
	struct wl_array *stack = &renderer->shown[flat];
	struct shown *shown = NULL;
	bool final = true;
	pixman_region32_t open;
	pixman_region32_init(&open);
	pixman_region32_copy(&open, damage);
	for (size_t i = count; i-- > 0 && pixman_region32_not_empty(&open);) {
		const struct render_layer *layer = pass->layers[i];
		pixman_box32_t rect = box_to_rect(&layer->box);
		if ((flat || layer->presence != PRESENCE_IN_CORNERS) &&
			pixman_region32_contains_rectangle(&open, &rect) != PIXMAN_REGION_OUT) {
			shown = allocated(wl_array_add(stack, sizeof(*shown)));
			shown->index = i;
			shown->final = final;
			final &=
				!layer->image || box_area(&layer->box) - region_area(&layer->opaque) < LARGE_AREA;
			claim(layer, flat, &open, &shown->region);
		}
	}
	if (pixman_region32_not_empty(&open)) {
		draw_background(renderer, pass, flat, shown, &open);
	}
	for (; stack->size; stack->size -= sizeof(*shown)) {
		shown = (struct shown *)stack->data + stack->size / sizeof(*shown) - 1;
		const struct render_layer *layer = pass->layers[shown->index];
		if (!flat && layer->presence == PRESENCE_HOLE) {
			draw_hole(renderer, pass, shown->index, &shown->region);
		} else if (!flat && layer->cache) {
			struct brush beneath = cache_brush(layer);
			draw_layer(renderer, layer, &beneath, shown);
		} else {
			draw_layer(renderer, layer, NULL, shown);
		}
		pixman_region32_fini(&shown->region);
	}
	pixman_region32_fini(&open);
}

// Gives the backdrop the cells that the layer needs now. If they are other cells, all is stale.
static void fit_backdrop(struct renderer *renderer, struct backdrop *backdrop, struct wlr_box cells,
	int radius, struct wlr_box area) {
	if (backdrop->pixels && backdrop->radius == radius && wlr_box_equal(&backdrop->cells, &cells)) {
		return;
	}
	if (!backdrop->renderer) {
		backdrop->renderer = renderer;
		wl_list_insert(&renderer->backdrops, &backdrop->link);
	} else if (backdrop->cells.width != cells.width || backdrop->cells.height != cells.height) {
		renderer->painter->free_backdrop(renderer, backdrop);
	}
	backdrop->cells = cells;
	backdrop->radius = radius;
	backdrop_invalidate(backdrop, area);
}

static bool refresh_backdrop(
	struct renderer *renderer, const struct render_pass *pass, size_t index) {
	const struct render_layer *layer = pass->layers[index];
	struct backdrop *backdrop = layer->backdrop;
	struct blur_kernel kernel;
	blur_kernel_init(&kernel, layer->blur_radius);
	int shift = kernel.shift;
	struct wlr_box target = {0, 0, pass->target->width, pass->target->height};
	struct wlr_box grid = blur_cells(target, shift);
	struct wlr_box area = region_extents(&layer->blur_area);
	fit_backdrop(renderer, backdrop, box_clip(blur_cells_around(area, shift), grid),
		layer->blur_radius, area);

	struct wlr_box stale = box_clip(region_extents(&backdrop->stale), area);
	if (wlr_box_empty(&stale)) {
		return true;
	}
	struct wlr_box cells = box_clip(blur_cells_around(stale, shift), grid);
	struct wlr_box source = box_clip(box_grow(cells, kernel.taps), grid);
	struct wlr_box pixels = {
		source.x << shift, source.y << shift, source.width << shift, source.height << shift};
	if (!renderer->painter->select(renderer, true)) {
		return false;
	}
	pixman_region32_t region;
	region_init_box(&region, box_clip(pixels, target));
	draw_stack(renderer, pass, index, true, &region);
	pixman_region32_fini(&region);
	if (!renderer->painter->blur(renderer, backdrop, &kernel, cells, source)) {
		return false;
	}
	renderer->work.blurred_pixels += box_area(&stale);
	pixman_region32_clear(&backdrop->stale);
	return true;
}

// The picture is as large as the target, but only the part that the pass needs is ever touched.
static bool refresh_cache(struct renderer *renderer, const struct render_pass *pass, size_t index) {
	const struct render_layer *layer = pass->layers[index];
	struct backdrop *cache = layer->cache;
	fit_backdrop(renderer, cache, (struct wlr_box){0, 0, pass->target->width, pass->target->height},
		0, layer->box);
	pixman_region32_t region;
	pixman_region32_init(&region);
	region_clip(&region, &cache->stale, layer->box);
	pixman_region32_intersect(&region, &region, pass->damage);
	bool ok = cache->pixels && !pixman_region32_not_empty(&region);
	if (!ok && renderer->painter->select_backdrop(renderer, cache)) {
		draw_stack(renderer, pass, index, true, &region);
		draw_blur(renderer, layer, &region);
		pixman_region32_subtract(&cache->stale, &cache->stale, &region);
		ok = true;
	}
	pixman_region32_fini(&region);
	return ok;
}

static void draw_tint(struct renderer *renderer, const struct render_pass *pass) {
	pixman_region32_t region;
	pixman_region32_init(&region);
	pixman_region32_intersect(&region, pass->tint, pass->damage);
	struct brush brush = {.color = tint_color, .opacity = 1};
	renderer->painter->paint(renderer, &brush, STROKE_BLEND, NULL, &region);
	pixman_region32_fini(&region);
}

bool renderer_draw(struct renderer *renderer, const struct render_pass *pass) {
	if (!renderer->painter->begin(renderer, pass->target)) {
		return false;
	}
	bool ok = true;
	for (size_t i = 0; ok && i < pass->count; i++) {
		ok = !pass->layers[i]->blur_radius || refresh_backdrop(renderer, pass, i);
		ok = ok && (!pass->layers[i]->cache || refresh_cache(renderer, pass, i));
	}
	ok = ok && renderer->painter->select(renderer, false);
	if (ok) {
		draw_stack(renderer, pass, pass->count, false, pass->damage);
		if (pass->tint) {
			draw_tint(renderer, pass);
		}
	}
	return renderer->painter->end(renderer, ok ? pass->damage : NULL) && ok;
}

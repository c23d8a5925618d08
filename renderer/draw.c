// A pass has two steps. First each out-of-date backdrop is rebuilt, bottom to top: the layers
// beneath it are drawn into a scratch picture, which is blurred. Then the layers are drawn into the
// target, where a backdrop is one more source. No step reads the target, which is why a partial
// repaint equals a full one.
#include "renderer/painter.h"
#include "util/alloc.h"
#include "util/region.h"

#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/util/transform.h>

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

// Paints `region` with the cheapest stroke that is right for each part of it.
static void paint(struct renderer *renderer, const struct brush *brush, const struct shape *shape,
	const pixman_region32_t *opaque, const pixman_region32_t *region) {
	pixman_region32_t parts[3];
	shape_corners(shape, &parts[STROKE_CORNER]);
	pixman_region32_init(&parts[STROKE_BLEND]);
	pixman_region32_init(&parts[STROKE_OPAQUE]);
	pixman_region32_subtract(&parts[STROKE_BLEND], region, &parts[STROKE_CORNER]);
	pixman_region32_intersect(&parts[STROKE_CORNER], &parts[STROKE_CORNER], region);
	pixman_region32_intersect(&parts[STROKE_OPAQUE], &parts[STROKE_BLEND], opaque);
	pixman_region32_subtract(&parts[STROKE_BLEND], &parts[STROKE_BLEND], opaque);
	for (enum stroke stroke = STROKE_OPAQUE; stroke <= STROKE_CORNER; stroke++) {
		if (pixman_region32_not_empty(&parts[stroke])) {
			renderer->painter->paint(renderer, brush, stroke, shape, &parts[stroke]);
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

static void draw_layer(
	struct renderer *renderer, const struct render_layer *layer, const pixman_region32_t *region) {
	if (layer->blur_radius) {
		pixman_region32_t cover, blurred;
		backdrop_cover(layer, &cover);
		pixman_region32_init(&blurred);
		pixman_region32_intersect(&blurred, region, &layer->blur_area);
		struct brush brush = backdrop_brush(layer);
		paint(renderer, &brush, &layer->shape, &cover, &blurred);
		pixman_region32_fini(&blurred);
		pixman_region32_fini(&cover);
	}
	struct brush brush = layer_brush(layer);
	paint(renderer, &brush, &layer->shape, &layer->opaque, region);
}

static void draw_stack(struct renderer *renderer, const struct render_pass *pass, size_t count,
	bool flat, const pixman_region32_t *damage);

// NOLINTNEXTLINE(misc-no-recursion): one level, as a flat stack has no holes
static void draw_hole(struct renderer *renderer, const struct render_pass *pass, size_t index,
	const pixman_region32_t *region) {
	const struct render_layer *layer = pass->layers[index];
	pixman_region32_t part;
	pixman_region32_init(&part);
	pixman_region32_intersect(&part, region, &layer->opaque);
	renderer->painter->clear(renderer, nothing, &part);
	pixman_region32_subtract(&part, region, &layer->opaque);
	if (pixman_region32_not_empty(&part)) {
		draw_stack(renderer, pass, index, true, &part);
		struct brush eraser = {.color = pass->background, .opacity = 1, .erases = true};
		renderer->painter->paint(renderer, &eraser, STROKE_CORNER, &layer->shape, &part);
	}
	pixman_region32_fini(&part);
}

// Initialises `shown` to the part of `open` in which the layer is to be drawn, and takes from
// `open` what that hides.
static void claim(const struct render_layer *layer, enum presence presence, pixman_region32_t *open,
	pixman_region32_t *shown) {
	pixman_region32_init(shown);
	pixman_box32_t rect = box_to_rect(&layer->box);
	if (presence == PRESENCE_IN_CORNERS ||
		pixman_region32_contains_rectangle(open, &rect) == PIXMAN_REGION_OUT) {
		return;
	}
	region_clip(shown, open, layer->box);
	shape_remove_hole(&layer->shape, shown);
	if (presence == PRESENCE_HOLE) {
		region_remove_box(open, layer->box);
		return;
	}
	pixman_region32_t cover;
	backdrop_cover(layer, &cover);
	pixman_region32_subtract(open, open, &cover);
	pixman_region32_subtract(open, open, &layer->opaque);
	pixman_region32_fini(&cover);
}

// Draws the lowest `count` layers within `damage`, leaving out whatever is covered. A `flat` stack
// is the picture that they make together, on planes or not.
//
// NOLINTNEXTLINE(misc-no-recursion): see draw_hole()
static void draw_stack(struct renderer *renderer, const struct render_pass *pass, size_t count,
	bool flat, const pixman_region32_t *damage) {
	pixman_region32_t *shown = xcalloc(count, sizeof(*shown));
	pixman_region32_t open;
	pixman_region32_init(&open);
	pixman_region32_copy(&open, damage);
	size_t lowest = count;
	while (lowest > 0 && pixman_region32_not_empty(&open)) {
		const struct render_layer *layer = pass->layers[--lowest];
		claim(layer, flat ? PRESENCE_DRAWN : layer->presence, &open, &shown[lowest]);
	}
	if (pixman_region32_not_empty(&open)) {
		renderer->painter->clear(
			renderer, pass->transparent && !flat ? nothing : pass->background, &open);
	}
	for (size_t i = lowest; i < count; i++) {
		bool shows = pixman_region32_not_empty(&shown[i]);
		if (shows && !flat && pass->layers[i]->presence == PRESENCE_HOLE) {
			draw_hole(renderer, pass, i, &shown[i]);
		} else if (shows) {
			draw_layer(renderer, pass->layers[i], &shown[i]);
		}
		pixman_region32_fini(&shown[i]);
	}
	pixman_region32_fini(&open);
	free(shown);
}

// Gives the backdrop the cells that the layer needs now. If they are other cells, all is stale.
static void fit_backdrop(
	struct renderer *renderer, const struct render_layer *layer, struct wlr_box cells) {
	struct backdrop *backdrop = layer->backdrop;
	if (backdrop->pixels && backdrop->radius == layer->blur_radius &&
		wlr_box_equal(&backdrop->cells, &cells)) {
		return;
	}
	if (!backdrop->renderer) {
		backdrop->renderer = renderer;
		wl_list_insert(&renderer->backdrops, &backdrop->link);
	} else if (backdrop->cells.width != cells.width || backdrop->cells.height != cells.height) {
		renderer->painter->free_backdrop(renderer, backdrop);
	}
	backdrop->cells = cells;
	backdrop->radius = layer->blur_radius;
	backdrop_invalidate(backdrop, region_extents(&layer->blur_area));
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
	fit_backdrop(renderer, layer, box_clip(blur_cells_around(area, shift), grid));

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
	renderer->blurred_pixels += box_area(&stale);
	pixman_region32_clear(&backdrop->stale);
	return true;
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

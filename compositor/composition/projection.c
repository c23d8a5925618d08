// From the scene's coordinates to an output's buffer pixels.
#include "compositor/composition/projection.h"

#include "util/number.h"
#include "util/region.h"

#include <math.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/transform.h>

struct projection projection_of(const struct wlr_output *output) {
	struct projection projection = {
		.scale = output->scale,
		.transform = wlr_output_transform_invert(output->transform),
		.width = output->width,
		.height = output->height,
	};
	wlr_output_transform_coords(output->transform, &projection.width, &projection.height);
	return projection;
}

static double edge(double position, double anchor, double scale) {
	return round(anchor * scale) + round((position - anchor) * scale);
}

struct wlr_fbox project(const struct projection *projection, struct wlr_fbox logical) {
	double x = edge(logical.x, projection->anchor_x, projection->scale);
	double y = edge(logical.y, projection->anchor_y, projection->scale);
	return (struct wlr_fbox){x, y,
		edge(logical.x + logical.width, projection->anchor_x, projection->scale) - x,
		edge(logical.y + logical.height, projection->anchor_y, projection->scale) - y};
}

static struct wlr_box clip_upright(
	const struct projection *projection, struct wlr_fbox upright, int margin) {
	int right = projection->width + margin, bottom = projection->height + margin;
	pixman_box32_t rect = {
		(int)clamp_double(upright.x, -margin, right),
		(int)clamp_double(upright.y, -margin, bottom),
		(int)clamp_double(upright.x + upright.width, -margin, right),
		(int)clamp_double(upright.y + upright.height, -margin, bottom),
	};
	return box_from_rect(&rect);
}

struct wlr_box projection_clip(
	const struct projection *projection, struct wlr_fbox upright, int margin) {
	struct wlr_box box = clip_upright(projection, upright, margin);
	wlr_box_transform(&box, &box, projection->transform, projection->width, projection->height);
	return box;
}

// Wayland carries 1/256 of a pixel, so a nested host gets exactly the crop that we would draw.
static double to_fixed(double value) {
	return round(value * 256) / 256;
}

void projection_place(const struct projection *projection, struct wlr_fbox upright,
	struct wlr_fbox source, enum wl_output_transform transform, struct render_layer *layer) {
	struct wlr_box kept = clip_upright(projection, upright, 0);
	struct wlr_fbox part = {
		(kept.x - upright.x) / upright.width,
		(kept.y - upright.y) / upright.height,
		kept.width / upright.width,
		kept.height / upright.height,
	};
	wlr_fbox_transform(&part, &part, wlr_output_transform_invert(transform), 1, 1);
	double right = to_fixed(source.x + (part.x + part.width) * source.width);
	double bottom = to_fixed(source.y + (part.y + part.height) * source.height);
	// However far it is magnified, some of the source remains.
	double least = 1.0 / 256;
	layer->source.x = clamp_double(to_fixed(source.x + part.x * source.width), 0, right - least);
	layer->source.y = clamp_double(to_fixed(source.y + part.y * source.height), 0, bottom - least);
	layer->source.width = fmax(right - layer->source.x, least);
	layer->source.height = fmax(bottom - layer->source.y, least);
	layer->box = projection_clip(projection, upright, 0);
	layer->transform = wlr_output_transform_compose(projection->transform, transform);
}

struct shape projection_shape(
	const struct projection *projection, struct wlr_fbox upright, double radius, int ring) {
	radius = clamp_double(radius, 0, fmin(upright.width, upright.height) / 2);
	// A side that is moved in to this margin still has its corners out of sight.
	struct wlr_box box = projection_clip(projection, upright, 2 * (int)ceil(radius) + ring);
	return (struct shape){
		box, (float)clamp_double(radius, 0, min_int(box.width, box.height) / 2.0), ring};
}

void projection_damage(
	const struct render_layer *layer, const pixman_region32_t *damage, pixman_region32_t *result) {
	pixman_region32_clear(result);
	const struct wlr_fbox *source = &layer->source;
	const struct wlr_box *box = &layer->box;
	struct wlr_box sides = *box;
	wlr_output_transform_coords(layer->transform, &sides.width, &sides.height);
	bool filtered = source->width != sides.width || source->height != sides.height ||
		source->x != floor(source->x) || source->y != floor(source->y);
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(damage, &count);
	for (int i = 0; i < count; i++) {
		double spread = filtered ? 1 : 0;
		struct wlr_fbox part = {
			(rects[i].x1 - spread - source->x) / source->width,
			(rects[i].y1 - spread - source->y) / source->height,
			((double)rects[i].x2 - rects[i].x1 + 2 * spread) / source->width,
			((double)rects[i].y2 - rects[i].y1 + 2 * spread) / source->height,
		};
		wlr_fbox_transform(&part, &part, layer->transform, 1, 1);
		double slack = 1e-6; // against rounding outwards from an exact edge
		pixman_box32_t rect = {
			box->x + (int)floor(clamp_double(part.x, 0, 1) * box->width + slack),
			box->y + (int)floor(clamp_double(part.y, 0, 1) * box->height + slack),
			box->x + (int)ceil(clamp_double(part.x + part.width, 0, 1) * box->width - slack),
			box->y + (int)ceil(clamp_double(part.y + part.height, 0, 1) * box->height - slack),
		};
		region_add_box(result, box_from_rect(&rect));
	}
	// The corners show the shadow from outside the shape.
	pixman_box32_t shape = box_to_rect(&layer->shape.box);
	const pixman_box32_t *all = pixman_region32_extents(result);
	if (layer->shadow_reach && count &&
		(all->x1 < shape.x1 || all->y1 < shape.y1 || all->x2 > shape.x2 || all->y2 > shape.y2)) {
		pixman_region32_t corners;
		shape_corners(&layer->shape, &corners);
		region_clip(&corners, &corners, *box);
		pixman_region32_union(result, result, &corners);
		pixman_region32_fini(&corners);
	}
}

// Turns one node of the scene, or a cursor, into what the renderer draws.
#include "compositor/composition/node_to_layer.h"

#include "compositor/composition/scene_attributes.h"
#include "protocols/blur.h"
#include "protocols/effects.h"
#include "renderer/blur.h"
#include "renderer/image.h"
#include "util/alloc.h"
#include "util/number.h"
#include "util/region.h"

#include <math.h>
#include <string.h>
#include <wlr/types/wlr_alpha_modifier_v1.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_scene.h>

// An opaque region is only a hint, and one more intricate than this costs more than it saves.
#define MAX_OPAQUE_RECTS 16
// Far enough out from a corner to miss the outline that toolkits draw.
#define SHADOW_REACH 2

static struct wlr_fbox fbox_grow(struct wlr_fbox box, double margin) {
	return (struct wlr_fbox){
		box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

static bool fbox_contains(const struct wlr_fbox *outer, const struct wlr_fbox *inner) {
	return inner->x >= outer->x && inner->y >= outer->y &&
		inner->x + inner->width <= outer->x + outer->width &&
		inner->y + inner->height <= outer->y + outer->height;
}

// The border is drawn over the rim of what it surrounds, which reaches one pixel further under it.
// Two soft edges that merely met would let the background through.
static void find_shapes(struct tree_context *context, int radius) {
	const struct scene_attributes *attrs = context->attrs;
	const struct projection *projection = &context->projection;
	struct wlr_fbox inside = context->body;
	inside.y -= attrs->title_height;
	inside.height += attrs->title_height;
	context->frame = fbox_grow(inside, attrs->border_width);

	struct wlr_fbox upright = project(projection, inside);
	int thickness =
		attrs->border_width ? max_int((int)lround(attrs->border_width * projection->scale), 1) : 0;
	int overlap = min_int(thickness, 1);
	double pixels = radius * projection->scale;
	context->shape = projection_shape(
		projection, fbox_grow(upright, overlap), pixels - (thickness - overlap), 0);
	if (thickness) {
		context->border =
			projection_shape(projection, fbox_grow(upright, thickness), pixels, thickness);
	}
	if (attrs->shadow) {
		struct wlr_fbox frame = fbox_grow(upright, thickness);
		int width = (int)lround(SHADOW_WIDTH * projection->scale);
		context->shadow = projection_shape(projection, fbox_grow(frame, width),
			fmin(pixels, fmin(frame.width, frame.height) / 2) + width, width);
		context->shadow.soft = true;
	}
}

static uint64_t stamp_of(const struct tree_context *context) {
	const struct projection *projection = &context->projection;
	const struct scene_attributes *attrs = context->attrs;
	const struct wlr_fbox *body = &context->body, *bounds = &context->bounds;
	const struct wlr_box *shape = &context->shape.box;
	const double inputs[] = {projection->scale, projection->transform, projection->width,
		projection->height, projection->anchor_x, projection->anchor_y, body->x, body->y,
		body->width, body->height, bounds->x, bounds->y, bounds->width, bounds->height, shape->x,
		shape->y, shape->width, shape->height, context->shape.radius, attrs->opacity,
		attrs->blur_radius, attrs->asked_blur_radius, attrs->video, context->has_pane,
		context->no_capture};
	uint64_t hash = 0;
	for (size_t i = 0; i < LENGTH(inputs); i++) {
		uint64_t bits = 0;
		memcpy(&bits, &inputs[i], sizeof(bits));
		hash = (hash ^ bits ^ bits >> 32) * 0x9e3779b97f4a7c15;
		hash ^= hash >> 29;
	}
	return hash;
}

// The surface's own, or else a rule's, or else the default if the surface asks for blur.
static int blur_radius_of(const struct scene_attributes *attrs, struct wlr_surface *surface) {
	struct effects_state effects = effects_get_state(surface);
	int unasked = surface == attrs->surface ? attrs->blur_radius : 0;
	int fallback = blur_get_request(surface) ? attrs->asked_blur_radius : unasked;
	return effects.has_blur_radius ? effects.blur_radius : fallback;
}

struct tree_context tree_context_for(const struct scene_attributes *attrs,
	struct projection projection, double x, double y, bool no_capture) {
	no_capture |= attrs->no_capture;
	if (!attrs->surface) {
		struct tree_context own = {.attrs = attrs,
			.projection = projection,
			.body = {x, y, attrs->body_width, attrs->body_height},
			.no_capture = no_capture};
		if (attrs->body_width > 0) {
			own.projection.anchor_x = x;
			own.projection.anchor_y = y;
			find_shapes(&own, attrs->corner_radius);
		}
		return own;
	}
	const struct wlr_surface_state *state = &attrs->surface->current;
	struct wlr_fbox whole = {x - attrs->body_x, y - attrs->body_y, state->width, state->height};
	struct tree_context context = {.attrs = attrs,
		.projection = projection,
		.body = whole,
		.bounds = whole,
		.no_capture = no_capture};
	context.projection.anchor_x = whole.x;
	context.projection.anchor_y = whole.y;
	if (attrs->body_width > 0 && attrs->body_height > 0) {
		context.body = (struct wlr_fbox){x, y, attrs->body_width, attrs->body_height};
		context.bounds.x = fmin(whole.x, x);
		context.bounds.y = fmin(whole.y, y);
		context.bounds.width =
			fmax(whole.x + whole.width, x + attrs->body_width) - context.bounds.x;
		context.bounds.height =
			fmax(whole.y + whole.height, y + attrs->body_height) - context.bounds.y;
	}
	struct effects_state effects = effects_get_state(attrs->surface);
	int radius = effects.has_corner_radius ? effects.corner_radius : attrs->corner_radius;
	find_shapes(&context, attrs->square ? 0 : radius);
	context.has_pane = attrs->pane && blur_radius_of(attrs, attrs->surface) > 0;
	context.stamp = stamp_of(&context);
	return context;
}

static void find_opaque(const struct tree_context *context, const struct wlr_surface *surface,
	struct wlr_fbox logical, struct render_layer *draw) {
	const struct wlr_surface_state *state = &surface->current;
	if (region_covers(
			&surface->opaque_region, (struct wlr_box){0, 0, state->width, state->height})) {
		region_add_box(&draw->opaque, draw->box);
		return;
	}
	// Filtering mixes translucent neighbours into the rim of an opaque part.
	bool turned = draw->transform & WL_OUTPUT_TRANSFORM_90;
	double zoom_x = draw->box.width / (turned ? draw->source.height : draw->source.width);
	double zoom_y = draw->box.height / (turned ? draw->source.width : draw->source.height);
	double scale = context->projection.scale;
	double rim =
		zoom_x == 1 && zoom_y == 1 && scale == floor(scale) ? 0 : ceil(fmax(zoom_x, zoom_y)) + 1;
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(&surface->opaque_region, &count);
	for (int i = 0; i < count && count <= MAX_OPAQUE_RECTS; i++) {
		struct wlr_box part = box_from_rect(&rects[i]);
		struct wlr_fbox upright = project(&context->projection,
			(struct wlr_fbox){logical.x + part.x, logical.y + part.y, part.width, part.height});
		region_add_box(
			&draw->opaque, projection_clip(&context->projection, fbox_grow(upright, -rim), 0));
	}
}

// Keeps the shape only if a corner of it touches the layer.
static void cut_corners(struct shape shape, struct render_layer *draw) {
	pixman_region32_t corners;
	shape_corners(&shape, &corners);
	pixman_box32_t rect = box_to_rect(&draw->box);
	if (pixman_region32_contains_rectangle(&corners, &rect) != PIXMAN_REGION_OUT) {
		draw->shape = shape;
		region_clip(&corners, &corners, draw->box);
		int64_t before = region_area(&draw->opaque);
		pixman_region32_subtract(&draw->opaque, &draw->opaque, &corners);
		draw->opaque_corners = before - region_area(&draw->opaque) == region_area(&corners);
	}
	pixman_region32_fini(&corners);
}

static void add_blur(
	const struct tree_context *context, struct wlr_fbox logical, struct render_layer *draw) {
	struct wlr_box box =
		projection_clip(&context->projection, project(&context->projection, logical), 0);
	region_add_box(&draw->blur_area, box_clip(box, draw->box));
}

// The area is the region that the surface names, or else its body.
static void find_blur(const struct tree_context *context, struct wlr_surface *surface,
	struct wlr_fbox logical, struct render_layer *draw) {
	bool is_main = surface == context->attrs->surface;
	const struct blur_request *request = blur_get_request(surface);
	int radius = blur_radius_of(context->attrs, surface);
	if (radius <= 0) {
		return;
	}
	if (request && !request->whole) {
		int count = 0;
		const pixman_box32_t *rects = pixman_region32_rectangles(&request->region, &count);
		for (const pixman_box32_t *rect = rects; rect < rects + count; rect++) {
			add_blur(context,
				(struct wlr_fbox){logical.x + rect->x1, logical.y + rect->y1,
					(double)rect->x2 - rect->x1, (double)rect->y2 - rect->y1},
				draw);
		}
	} else {
		add_blur(context, is_main ? context->body : logical, draw);
	}
	if (is_main && context->has_pane && context->attrs->opacity < 1) {
		struct wlr_fbox title = context->body;
		title.height = context->attrs->title_height;
		title.y -= title.height;
		add_blur(context, title, draw);
	}
	pixman_region32_subtract(&draw->blur_area, &draw->blur_area, &draw->opaque);
	if (pixman_region32_not_empty(&draw->blur_area)) {
		draw->blur_radius =
			clamp_int((int)lround(radius * context->projection.scale), 1, BLUR_MAX_RADIUS);
	}
}

static void place_surface(const struct tree_context *context, struct wlr_surface *surface,
	struct wlr_fbox logical, struct render_layer *draw) {
	struct wlr_fbox source;
	wlr_surface_get_buffer_source_box(surface, &source);
	projection_place(&context->projection, project(&context->projection, logical), source,
		surface->current.transform, draw);
}

bool describe_surface(const struct tree_context *context, struct wlr_scene_buffer *node,
	struct wlr_surface *surface, struct wlr_fbox logical, struct render_layer *draw) {
	place_surface(context, surface, logical, draw);
	// A client that fades out takes its blur with it. A rule's opacity is there to show the blur.
	draw->opacity = node->opacity * context->attrs->opacity;
	draw->blur_opacity = node->opacity;
	if (draw->opacity == 1) {
		find_opaque(context, surface, logical, draw);
	}

	bool is_main = surface == context->attrs->surface;
	struct effects_state effects = effects_get_state(surface);
	bool opaque = region_covers(&draw->opaque, draw->box);
	if (!is_main || !context->has_pane) {
		find_blur(context, surface, logical, draw);
	}
	if (!is_main && effects.corner_radius > 0) {
		cut_corners(projection_shape(&context->projection, project(&context->projection, logical),
						effects.corner_radius * context->projection.scale, 0),
			draw);
	} else if (fbox_contains(&context->bounds, &logical)) {
		cut_corners(context->shape, draw);
	}
	struct wlr_fbox shadow = fbox_grow(context->body, SHADOW_REACH + 1);
	if (is_main && !opaque && !context->attrs->title_height && fbox_contains(&logical, &shadow)) {
		draw->shadow_reach = (int)ceil(SHADOW_REACH * context->projection.scale);
	}
	return opaque;
}

void describe_pane(const struct tree_context *context, struct render_layer *draw) {
	const struct scene_attributes *attrs = context->attrs;
	struct wlr_surface *surface = attrs->surface;
	const struct wlr_alpha_modifier_surface_v1_state *alpha =
		wlr_alpha_modifier_v1_get_surface_state(surface);
	struct wlr_fbox logical = {context->body.x - attrs->body_x, context->body.y - attrs->body_y,
		surface->current.width, surface->current.height};
	struct wlr_box box =
		projection_clip(&context->projection, project(&context->projection, logical), 0);
	draw->blur_opacity = alpha ? (float)alpha->multiplier : 1;
	if (draw->blur_opacity * attrs->opacity == 1 && !wlr_box_empty(&box)) {
		place_surface(context, surface, logical, draw);
		find_opaque(context, surface, logical, draw);
	}
	draw->box =
		projection_clip(&context->projection, project(&context->projection, context->frame), 0);
	find_blur(context, surface, logical, draw);
	pixman_region32_clear(&draw->opaque);
	draw->box = draw->blur_opacity > 0 ? region_extents(&draw->blur_area) : (struct wlr_box){0};
	draw->source = (struct wlr_fbox){0};
	draw->transform = WL_OUTPUT_TRANSFORM_NORMAL;
	draw->opacity = 1;
	cut_corners(context->shape, draw);
}

void describe_picture(const struct tree_context *context, const struct wlr_buffer *buffer,
	struct wlr_fbox logical, struct render_layer *draw) {
	struct wlr_fbox source = {0, 0, buffer->width, buffer->height};
	projection_place(&context->projection, project(&context->projection, logical), source,
		WL_OUTPUT_TRANSFORM_NORMAL, draw);
	draw->opacity = context->attrs->opacity;
	if (draw->opacity == 1) {
		region_add_box(&draw->opaque, draw->box);
	}
	cut_corners(context->shape, draw);
}

void describe_ring(const struct tree_context *context, const struct wlr_scene_rect *rect,
	struct shape ring, struct render_layer *draw) {
	const struct projection *projection = &context->projection;
	draw->box = box_clip(ring.box,
		projection_clip(
			projection, (struct wlr_fbox){0, 0, projection->width, projection->height}, 0));
	draw->shape = ring;
	draw->opacity = 1;
	memcpy(draw->color, rect->color, sizeof(draw->color));
}

void describe_rect(const struct tree_context *context, const struct wlr_scene_rect *rect,
	struct wlr_fbox logical, struct render_layer *draw) {
	// A colour has no pixels to keep in line, so it is rounded to the output's own grid.
	struct projection projection = context->projection;
	projection.anchor_x = projection.anchor_y = 0;
	draw->box = projection_clip(&projection, project(&projection, logical), 0);
	draw->opacity = 1;
	memcpy(draw->color, rect->color, sizeof(draw->color));
	if (rect->color[3] == 1) {
		region_add_box(&draw->opaque, draw->box);
	}
	if (!context->attrs->surface && !wlr_box_empty(&draw->box)) {
		cut_corners(context->shape, draw);
	}
}

bool describe_cursor(
	const struct wlr_output_cursor *cursor, struct image *image, struct render_layer *draw) {
	struct projection projection = projection_of(cursor->output);
	struct wlr_fbox upright = {trunc(cursor->x - cursor->hotspot_x),
		trunc(cursor->y - cursor->hotspot_y), cursor->width, cursor->height};
	struct wlr_box box = projection_clip(&projection, upright, 0);
	if (!cursor->enabled || !cursor->texture || wlr_box_empty(&box)) {
		return false;
	}
	*image = (struct image){.texture = cursor->texture};
	draw->image = image;
	draw->opacity = 1;
	projection_place(&projection, upright, cursor->src_box, cursor->transform, draw);
	return true;
}

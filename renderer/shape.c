// A box with rounded corners.
#include "renderer/shape.h"

#include "util/region.h"

#include <math.h>

void shape_corners(const struct shape *shape, pixman_region32_t *corners) {
	pixman_region32_init(corners);
	const struct wlr_box *box = &shape->box;
	int side = (int)ceilf(shape->radius);
	for (int i = 0; i < 4 && side > 0; i++) {
		int x = i & 1 ? box->x + box->width - side : box->x;
		int y = i & 2 ? box->y + box->height - side : box->y;
		region_add_box(corners, (struct wlr_box){x, y, side, side});
	}
}

void shape_remove_hole(const struct shape *shape, pixman_region32_t *region) {
	if (shape->ring) {
		pixman_region32_t corners;
		shape_corners(shape, &corners);
		pixman_region32_intersect(&corners, &corners, region);
		region_remove_box(region, box_grow(shape->box, -shape->ring));
		pixman_region32_union(region, region, &corners);
		pixman_region32_fini(&corners);
	}
}

static float within(float radius, float distance) {
	return fminf(fmaxf(radius - distance + 0.5F, 0), 1);
}

float shape_hole_radius(const struct shape *shape) {
	return shape->ring && shape->radius > (float)shape->ring ? shape->radius - (float)shape->ring
															 : -1;
}

// How far a pixel's centre lies beyond the straight part of one side.
static float beyond(int pixel, int start, int length, float radius) {
	float half = (float)length / 2;
	return fmaxf(fabsf((float)(pixel - start) + 0.5F - half) - (half - radius), 0);
}

// Keep in step with gles2/layer.frag.
float shape_coverage(const struct shape *shape, int x, int y) {
	float dx = beyond(x, shape->box.x, shape->box.width, shape->radius);
	float dy = beyond(y, shape->box.y, shape->box.height, shape->radius);
	float distance = sqrtf(dx * dx + dy * dy);
	float fade =
		shape->soft ? fminf(fmaxf((shape->radius - distance) / (float)shape->ring, 0), 1) : 0;
	return (shape->soft ? fade * fade * fade : within(shape->radius, distance)) -
		within(shape_hole_radius(shape), distance);
}

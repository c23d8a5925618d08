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

// How far a pixel's centre lies beyond the straight part of one side.
static float beyond(int pixel, int start, int length, float radius) {
	float half = (float)length / 2;
	return fmaxf(fabsf((float)(pixel - start) + 0.5F - half) - (half - radius), 0);
}

// Keep in step with gles2/layer.frag.
float shape_coverage(const struct shape *shape, int x, int y) {
	float dx = beyond(x, shape->box.x, shape->box.width, shape->radius);
	float dy = beyond(y, shape->box.y, shape->box.height, shape->radius);
	return fminf(fmaxf(shape->radius - sqrtf(dx * dx + dy * dy) + 0.5F, 0), 1);
}

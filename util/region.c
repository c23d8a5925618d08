// What pixman and wlroots leave out between regions and boxes.
#include "util/region.h"

#define MAX_DAMAGE_RECTS 48

void region_init_box(pixman_region32_t *region, struct wlr_box box) {
	if (wlr_box_empty(&box)) {
		pixman_region32_init(region);
	} else {
		pixman_region32_init_rect(region, box.x, box.y, box.width, box.height);
	}
}

void region_add_box(pixman_region32_t *region, struct wlr_box box) {
	if (!wlr_box_empty(&box)) {
		pixman_region32_union_rect(region, region, box.x, box.y, box.width, box.height);
	}
}

void region_remove_box(pixman_region32_t *region, struct wlr_box box) {
	pixman_region32_t hole;
	region_init_box(&hole, box);
	pixman_region32_subtract(region, region, &hole);
	pixman_region32_fini(&hole);
}

void region_clip(pixman_region32_t *result, const pixman_region32_t *region, struct wlr_box box) {
	if (wlr_box_empty(&box)) {
		pixman_region32_clear(result);
	} else {
		pixman_region32_intersect_rect(result, region, box.x, box.y, box.width, box.height);
	}
}

bool region_covers(const pixman_region32_t *region, struct wlr_box box) {
	pixman_box32_t rect = box_to_rect(&box);
	return pixman_region32_contains_rectangle(region, &rect) == PIXMAN_REGION_IN;
}

int64_t region_area(const pixman_region32_t *region) {
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(region, &count);
	int64_t area = 0;
	for (int i = 0; i < count; i++) {
		area += (int64_t)(rects[i].x2 - rects[i].x1) * (rects[i].y2 - rects[i].y1);
	}
	return area;
}

void region_simplify_damage(pixman_region32_t *region) {
	if (pixman_region32_n_rects(region) > MAX_DAMAGE_RECTS) {
		pixman_box32_t extents = *pixman_region32_extents(region);
		pixman_region32_reset(region, &extents);
	}
}

void region_add_damage(pixman_region32_t *region, const pixman_region32_t *damage) {
	pixman_region32_union(region, region, damage);
	region_simplify_damage(region);
}

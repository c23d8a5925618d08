// What pixman and wlroots leave out between regions and boxes.
#pragma once

#include <pixman.h>
#include <stdint.h>
#include <wlr/util/box.h>

static inline struct wlr_box box_from_rect(const pixman_box32_t *rect) {
	return (struct wlr_box){rect->x1, rect->y1, rect->x2 - rect->x1, rect->y2 - rect->y1};
}

static inline pixman_box32_t box_to_rect(const struct wlr_box *box) {
	return (pixman_box32_t){box->x, box->y, box->x + box->width, box->y + box->height};
}

static inline struct wlr_box box_grow(struct wlr_box box, int margin) {
	return (struct wlr_box){
		box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin};
}

static inline int64_t box_area(const struct wlr_box *box) {
	return (int64_t)box->width * box->height;
}

// Both boxes must be non-empty.
static inline bool boxes_overlap(const struct wlr_box *a, const struct wlr_box *b) {
	return a->x < b->x + b->width && b->x < a->x + a->width && a->y < b->y + b->height &&
		b->y < a->y + a->height;
}

// Whether `source`, once it is turned, has another size than `box`.
static inline bool box_is_scaled(
	const struct wlr_fbox *source, enum wl_output_transform transform, const struct wlr_box *box) {
	bool turned = transform & WL_OUTPUT_TRANSFORM_90;
	return source->width != (turned ? box->height : box->width) ||
		source->height != (turned ? box->width : box->height);
}

// All zeroes where the boxes do not meet.
static inline struct wlr_box box_clip(struct wlr_box box, struct wlr_box bounds) {
	struct wlr_box both;
	return wlr_box_intersection(&both, &box, &bounds) ? both : (struct wlr_box){0};
}

static inline struct wlr_box region_extents(const pixman_region32_t *region) {
	return box_from_rect(pixman_region32_extents(region));
}

void region_init_box(pixman_region32_t *region, struct wlr_box box);
void region_add_box(pixman_region32_t *region, struct wlr_box box);
void region_remove_box(pixman_region32_t *region, struct wlr_box box);
void region_clip(pixman_region32_t *result, const pixman_region32_t *region, struct wlr_box box);
bool region_covers(const pixman_region32_t *region, struct wlr_box box);
int64_t region_area(const pixman_region32_t *region);

// Trades damage for its bounding box when it is too intricate to be worth drawing piece by piece.
void region_simplify_damage(pixman_region32_t *region);
// Adds to a damage region, and simplifies it.
void region_add_damage(pixman_region32_t *region, const pixman_region32_t *damage);

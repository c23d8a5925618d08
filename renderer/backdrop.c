// The pictures that are kept of what lies beneath a layer.
#include "renderer/painter.h"
#include "util/alloc.h"
#include "util/region.h"

#include <stdlib.h>

struct backdrop *backdrop_create(void) {
	struct backdrop *backdrop = xcalloc(1, sizeof(*backdrop));
	pixman_region32_init(&backdrop->stale);
	return backdrop;
}

void backdrop_empty(struct backdrop *backdrop) {
	struct renderer *renderer = backdrop->renderer;
	if (!renderer) {
		return;
	}
	renderer->painter->free_backdrop(renderer, backdrop);
	backdrop->renderer = NULL;
	wl_list_remove(&backdrop->link);
	if (wl_list_empty(&renderer->backdrops)) {
		renderer->painter->free_scratch(renderer);
	}
}

void backdrop_destroy(struct backdrop *backdrop) {
	if (!backdrop) {
		return;
	}
	backdrop_empty(backdrop);
	pixman_region32_fini(&backdrop->stale);
	free(backdrop);
}

void backdrop_invalidate(struct backdrop *backdrop, struct wlr_box box) {
	pixman_region32_t damage;
	region_init_box(&damage, box);
	region_add_damage(&backdrop->stale, &damage);
	pixman_region32_fini(&damage);
}

void backdrop_invalidate_region(struct backdrop *backdrop, const pixman_region32_t *region) {
	region_add_damage(&backdrop->stale, region);
}

size_t renderer_cache_bytes(const struct renderer *renderer) {
	size_t bytes = 0;
	const struct backdrop *backdrop;
	wl_list_for_each(backdrop, &renderer->backdrops, link) {
		bytes += backdrop->pixels && !backdrop->radius ? 4 * box_area(&backdrop->cells) : 0;
	}
	return bytes;
}

#include "compositor/composition/cull.h"

#include "compositor/composition/layer.h"
#include "util/region.h"

// Past this, further layers are taken to hide nothing, which keeps the cost linear.
#define MAX_COVER_RECTS 256

static void add_cover(pixman_region32_t *cover, const struct layer *layer) {
	if (pixman_region32_n_rects(cover) <= MAX_COVER_RECTS) {
		pixman_region32_union(cover, cover, &layer->draw.opaque);
	}
}

void cull(struct layer *const *layers, size_t count) {
	pixman_region32_t hidden; // from the eye
	pixman_region32_t unused; // by any blur too; the same as `hidden` until there is one
	pixman_region32_init(&hidden);
	pixman_region32_init(&unused);
	bool blurring = false;
	for (size_t i = count; i-- > 0;) {
		struct layer *layer = layers[i];
		layer->in_view = !region_covers(&hidden, layer->draw.box);
		layer->listed = layer->in_view || (blurring && !region_covers(&unused, layer->draw.box));
		if (!layer->listed) {
			continue;
		}
		add_cover(&hidden, layer);
		if (blurring) {
			add_cover(&unused, layer);
		} else if (layer->draw.blur_radius) {
			pixman_region32_copy(&unused, &hidden);
			blurring = true;
		}
		region_remove_box(&unused, layer->blur_reach);
	}
	pixman_region32_fini(&hidden);
	pixman_region32_fini(&unused);
}

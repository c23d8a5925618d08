// Finds the layers that others hide.
#include "compositor/composition/occlusion.h"

#include "compositor/composition/layer.h"
#include "compositor/composition/surface_content.h"
#include "util/alloc.h"
#include "util/region.h"

#include <wlr/types/wlr_compositor.h>

// Past this, further layers are taken to hide nothing, which keeps the cost linear.
#define MAX_COVER_RECTS 256

// How many times over one client's surfaces may fill an output. It bounds the time that a client
// can make a frame take.
#define MAX_OVERDRAW 128

struct tally {
	const struct wl_client *client;
	int64_t pixels;
};

// Adds the layer to its client's tally, and returns that.
static int64_t add_to_tally(struct wl_array *tallies, const struct layer *layer) {
	const struct wl_client *client = wl_resource_get_client(layer->content->surface->resource);
	struct tally *tally;
	wl_array_for_each(tally, tallies) {
		if (tally->client == client) {
			return tally->pixels += box_area(&layer->draw.box);
		}
	}
	tally = allocated(wl_array_add(tallies, sizeof(*tally)));
	*tally = (struct tally){client, box_area(&layer->draw.box)};
	return tally->pixels;
}

static int64_t total_pixels(struct layer *const *layers, size_t count) {
	int64_t pixels = 0;
	for (size_t i = 0; i < count; i++) {
		pixels += box_area(&layers[i]->draw.box);
	}
	return pixels;
}

static void add_cover(pixman_region32_t *cover, const struct layer *layer) {
	if (pixman_region32_n_rects(cover) <= MAX_COVER_RECTS) {
		pixman_region32_union(cover, cover, &layer->draw.opaque);
	}
}

void occlusion_cull(struct layer *const *layers, size_t count, int64_t output_pixels) {
	int64_t allowance = MAX_OVERDRAW * output_pixels;
	bool rationed = total_pixels(layers, count) > allowance;
	struct wl_array tallies = {0};
	pixman_region32_t hidden; // from the eye
	pixman_region32_t unused; // by any blur too; the same as `hidden` until there is one
	pixman_region32_init(&hidden);
	pixman_region32_init(&unused);
	bool blurring = false;
	for (size_t i = count; i-- > 0;) {
		struct layer *layer = layers[i];
		layer->in_view = !region_covers(&hidden, layer->draw.box);
		layer->listed = layer->in_view || (blurring && !region_covers(&unused, layer->draw.box));
		if (rationed && layer->listed && layer->content &&
			add_to_tally(&tallies, layer) > allowance) {
			layer->listed = layer->in_view = false;
		}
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
	wl_array_release(&tallies);
	pixman_region32_fini(&hidden);
	pixman_region32_fini(&unused);
}

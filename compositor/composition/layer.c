// One surface, colour or cursor on one output, as the scene has it.
#include "compositor/composition/layer.h"

#include "compositor/composition/scene_attributes.h"
#include "util/buffer.h"
#include "util/region.h"

#include <math.h>
#include <string.h>

const char *layer_name(const struct layer *layer) {
	if (!layer->attrs) {
		return layer->kind == LAYER_CURSOR ? "cursor" : "dimmer";
	}
	return layer->attrs->name ? layer->attrs->name : "";
}

struct wlr_buffer *layer_buffer(const struct layer *layer) {
	return layer->draw.image ? layer->draw.image->buffer : NULL;
}

bool layer_is_scaled(const struct layer *layer) {
	return box_is_scaled(&layer->draw.source, layer->draw.transform, &layer->draw.box);
}

bool layer_is_pixel_for_pixel(const struct layer *layer) {
	const struct wlr_fbox *source = &layer->draw.source;
	return layer->draw.transform == WL_OUTPUT_TRANSFORM_NORMAL && !layer_is_scaled(layer) &&
		source->x == floor(source->x) && source->y == floor(source->y);
}

void layer_uncut_opaque(const struct layer *layer, pixman_region32_t *region) {
	shape_corners(layer->draw.opaque_corners ? &layer->draw.shape : &(struct shape){0}, region);
	pixman_region32_union(region, region, &layer->draw.opaque);
}

static bool read_pixel(struct wlr_buffer *buffer, uint32_t *pixel) {
	void *data = NULL;
	uint32_t format = 0;
	size_t stride = 0;
	if (!wlr_buffer_begin_data_ptr_access(
			buffer, WLR_BUFFER_DATA_PTR_ACCESS_READ, &data, &format, &stride)) {
		return false;
	}
	bool known = format_without_alpha(format) == DRM_FORMAT_XRGB8888;
	if (known) {
		memcpy(pixel, data, sizeof(*pixel));
		*pixel |= format == DRM_FORMAT_XRGB8888 ? 0xff000000 : 0;
	}
	wlr_buffer_end_data_ptr_access(buffer);
	return known;
}

bool layer_get_color(const struct layer *layer, uint32_t *argb) {
	struct wlr_buffer *buffer = layer_buffer(layer);
	uint32_t pixel = 0;
	if (layer->kind != LAYER_BACKING &&
		!(buffer && buffer->width == 1 && buffer->height == 1 && read_pixel(buffer, &pixel))) {
		return false;
	}
	*argb = region_covers(&layer->draw.opaque, layer->draw.box) ? 0xff000000 : 0;
	for (int i = 0; i < 4; i++) {
		int shift = i == 3 ? 24 : 16 - 8 * i;
		float value = buffer ? (float)(pixel >> shift & 0xff) : layer->draw.color[i] * 255;
		*argb |= (uint32_t)lroundf(value * layer->draw.opacity) << shift;
	}
	return true;
}

int64_t layer_changed_pixels(const struct layer *layer) {
	return layer->changed ? box_area(&layer->draw.box) : region_area(&layer->damage);
}

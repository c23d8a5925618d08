// A wlr_buffer over memory of our own: ARGB8888, premultiplied, with no padding.
#include "util/memory_buffer.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/interfaces/wlr_buffer.h>

struct memory_buffer {
	struct wlr_buffer base;
	uint32_t pixels[];
};

static bool begin_access(
	struct wlr_buffer *base, uint32_t flags, void **data, uint32_t *format, size_t *stride) {
	struct memory_buffer *buffer = wl_container_of(base, buffer, base);
	*data = buffer->pixels;
	*format = DRM_FORMAT_ARGB8888;
	*stride = (size_t)base->width * 4;
	return true;
}

static void end_access(struct wlr_buffer *base) {
}

static void destroy(struct wlr_buffer *base) {
	struct memory_buffer *buffer = wl_container_of(base, buffer, base);
	free(buffer);
}

static const struct wlr_buffer_impl impl = {
	.begin_data_ptr_access = begin_access,
	.end_data_ptr_access = end_access,
	.destroy = destroy,
};

struct wlr_buffer *memory_buffer_create(int width, int height, uint32_t **pixels) {
	struct memory_buffer *buffer = calloc(1, sizeof(*buffer) + (size_t)width * height * 4);
	if (!buffer) {
		return NULL;
	}
	wlr_buffer_init(&buffer->base, &impl, width, height);
	*pixels = buffer->pixels;
	return &buffer->base;
}

struct wlr_buffer *memory_buffer_copy(struct wlr_buffer *source) {
	void *data = NULL;
	uint32_t format = 0, *pixels = NULL;
	size_t stride = 0, width = source->width;
	if (!wlr_buffer_begin_data_ptr_access(
			source, WLR_BUFFER_DATA_PTR_ACCESS_READ, &data, &format, &stride)) {
		return NULL;
	}
	bool usable = format == DRM_FORMAT_ARGB8888 || format == DRM_FORMAT_XRGB8888;
	struct wlr_buffer *copy =
		usable ? memory_buffer_create(source->width, source->height, &pixels) : NULL;
	for (size_t y = 0; copy && y < (size_t)source->height; y++) {
		memcpy(pixels + y * width, (const char *)data + y * stride, width * 4);
		for (size_t x = 0; format == DRM_FORMAT_XRGB8888 && x < width; x++) {
			pixels[y * width + x] |= 0xff000000;
		}
	}
	wlr_buffer_end_data_ptr_access(source);
	return copy;
}

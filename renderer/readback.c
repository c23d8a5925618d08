// Copies a buffer's pixels into memory.
#include "renderer/readback.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <wlr/render/wlr_texture.h>
#include <wlr/types/wlr_buffer.h>

bool readback(struct wlr_renderer *renderer, struct wlr_buffer *buffer, struct picture *picture) {
	*picture = (struct picture){
		buffer->width, buffer->height, calloc((size_t)buffer->width * buffer->height, 4)};
	struct wlr_texture *texture =
		picture->pixels ? wlr_texture_from_buffer(renderer, buffer) : NULL;
	struct wlr_texture_read_pixels_options options = {
		.data = picture->pixels, .format = DRM_FORMAT_ARGB8888, .stride = 4 * buffer->width};
	bool ok = texture && wlr_texture_read_pixels(texture, &options);
	wlr_texture_destroy(texture);
	if (!ok) {
		free(picture->pixels);
		picture->pixels = NULL;
	}
	return ok;
}

// The pixels of a layer.
#include "renderer/image.h"

#include "util/listener.h"
#include "util/region.h"

#include <wlr/render/wlr_renderer.h>
#include <wlr/types/wlr_buffer.h>

static void drop_texture(struct image *image) {
	listener_remove(&image->renderer_destroy);
	wlr_texture_destroy(image->texture);
	image->texture = NULL;
}

static void handle_renderer_destroy(struct wl_listener *listener, void *data) {
	struct image *image = wl_container_of(listener, image, renderer_destroy);
	drop_texture(image);
}

void image_init(struct image *image) {
	*image = (struct image){0};
	pixman_region32_init(&image->stale);
}

void image_finish(struct image *image) {
	image_set_buffer(image, NULL, NULL);
	pixman_region32_fini(&image->stale);
}

static bool is_dmabuf(struct wlr_buffer *buffer) {
	struct wlr_dmabuf_attributes attributes;
	return buffer && wlr_buffer_get_dmabuf(buffer, &attributes);
}

void image_set_buffer(
	struct image *image, struct wlr_buffer *buffer, const pixman_region32_t *damage) {
	// The texture of a dmabuf is a view that keeps it locked, not a copy that could be patched.
	if (buffer && damage && !is_dmabuf(buffer) && !is_dmabuf(image->buffer)) {
		region_add_damage(&image->stale, damage);
	} else {
		drop_texture(image);
	}
	struct wlr_buffer *old = image->buffer;
	image->buffer = buffer ? wlr_buffer_lock(buffer) : NULL;
	wlr_buffer_unlock(old);
}

static bool patch_texture(struct image *image) {
	struct wlr_buffer *buffer = image->buffer;
	if ((int)image->texture->width != buffer->width ||
		(int)image->texture->height != buffer->height) {
		return false;
	}
	region_clip(
		&image->stale, &image->stale, (struct wlr_box){0, 0, buffer->width, buffer->height});
	return !pixman_region32_not_empty(&image->stale) ||
		wlr_texture_update_from_buffer(image->texture, buffer, &image->stale);
}

struct wlr_texture *image_upload(struct image *image, struct wlr_renderer *renderer) {
	if (!image->buffer) {
		return image->texture;
	}
	if (!image->texture || !patch_texture(image)) {
		drop_texture(image);
		image->texture = wlr_texture_from_buffer(renderer, image->buffer);
		if (!image->texture) {
			return NULL;
		}
		listener_add(&image->renderer_destroy, &renderer->events.destroy, handle_renderer_destroy);
	}
	pixman_region32_clear(&image->stale);
	bool is_color = image->buffer->width == 1 && image->buffer->height == 1;
	if (image->release_early && !is_color && !is_dmabuf(image->buffer)) {
		wlr_buffer_unlock(image->buffer);
		image->buffer = NULL;
	}
	return image->texture;
}

// The pixels of a layer. They reach the GPU only when a renderer draws them, so a surface that is
// hidden or on a plane costs no upload.
#pragma once

#include <pixman.h>
#include <stdbool.h>
#include <wayland-server-core.h>

struct wlr_buffer;
struct wlr_renderer;
struct wlr_texture;

struct image {
	// Locked. NULL when there are no pixels, or when only `texture` has them.
	struct wlr_buffer *buffer;
	struct wlr_texture *texture;
	// Give shared memory back once it is uploaded, unless it is a single pixel.
	bool release_early;

	// private
	pixman_region32_t stale; // where `texture` lags behind `buffer`
	struct wl_listener renderer_destroy;
};

void image_init(struct image *image);
void image_finish(struct image *image);

// `buffer` may be NULL. `damage` is in buffer pixels; NULL means all of it.
void image_set_buffer(
	struct image *image, struct wlr_buffer *buffer, const pixman_region32_t *damage);

// Brings the texture up to date and returns it, or NULL if the buffer cannot be imported.
struct wlr_texture *image_upload(struct image *image, struct wlr_renderer *renderer);

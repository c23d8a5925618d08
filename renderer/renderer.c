// Draws a list of layers into a buffer.
#include "renderer/renderer.h"

#include "renderer/formats.h"
#include "renderer/painter.h"
#include "util/alloc.h"

#include <wlr/render/allocator.h>
#include <wlr/render/drm_format_set.h>
#include <wlr/render/pixman.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/util/log.h>

static struct renderer *choose(enum renderer_kind kind, struct wlr_backend *backend) {
	struct renderer *renderer = kind == RENDERER_PIXMAN ? NULL : gles2_create_on_gpu(backend);
	if (renderer) {
		return renderer;
	}
	// Without a GPU, pixman is many times cheaper than GLES2 in software.
	return kind == RENDERER_GLES2 ? gles2_create_in_software() : pixman_renderer_create();
}

struct renderer *renderer_create(
	enum renderer_kind kind, struct wlr_backend *backend, struct error *error) {
	struct renderer *renderer = choose(kind, backend);
	if (!renderer) {
		error_set(error,
			"cannot start the gles2 renderer: EGL has no GLES2 driver here; install Mesa, or use "
			"--renderer pixman");
		return NULL;
	}
	wl_list_init(&renderer->backdrops);
	// Software GLES2 cannot draw into the plain memory that its outputs show.
	bool draws_to_outputs = renderer->on_gpu || wlr_renderer_is_pixman(renderer->importer);
	renderer->output_renderer =
		draws_to_outputs ? renderer->importer : allocated(wlr_pixman_renderer_create());
	renderer->allocator = wlr_allocator_autocreate(backend, renderer->output_renderer);
	if (!renderer->allocator) {
		error_set(error, "the %s renderer has no kind of buffer in common with this backend",
			renderer->name);
		renderer_destroy(renderer);
		return NULL;
	}
	wlr_log(
		WLR_INFO, "Drawing with %s on the %s", renderer->name, renderer->on_gpu ? "GPU" : "CPU");
	return renderer;
}

void renderer_destroy(struct renderer *renderer) {
	if (!renderer) {
		return;
	}
	struct backdrop *backdrop, *next;
	wl_list_for_each_safe(backdrop, next, &renderer->backdrops, link) {
		backdrop_empty(backdrop);
	}
	wl_array_release(&renderer->shown[0]);
	wl_array_release(&renderer->shown[1]);
	wlr_allocator_destroy(renderer->allocator);
	if (renderer->output_renderer != renderer->importer) {
		wlr_renderer_destroy(renderer->output_renderer);
	}
	renderer->painter->destroy(renderer);
}

size_t renderer_shm_formats(
	struct renderer *renderer, uint32_t formats[static RENDERER_MAX_SHM_FORMATS]) {
	const struct wlr_drm_format_set *supported =
		wlr_renderer_get_texture_formats(renderer->importer, WLR_BUFFER_CAP_DATA_PTR);
	size_t count = 0;
	for (size_t i = 0; i < pixel_format_count && count < RENDERER_MAX_SHM_FORMATS; i++) {
		if (wlr_drm_format_set_get(supported, pixel_formats[i].drm)) {
			formats[count++] = pixel_formats[i].drm;
		}
	}
	return count;
}

int renderer_get_fence(struct renderer *renderer) {
	return renderer->painter->get_fence ? renderer->painter->get_fence(renderer) : -1;
}

void render_color(uint32_t argb, float color[static 4]) {
	color[3] = (float)(argb >> 24) / 255;
	for (int i = 0; i < 3; i++) {
		color[i] = (float)(argb >> (16 - 8 * i) & 0xff) / 255 * color[3];
	}
}

// On a GPU, GLES2 draws straight into dmabufs and samples clients' dmabufs. There is no GPU here,
// but llvmpipe takes a plain memfd for a dmabuf, which lets that code run.
#include "renderer/renderer.h"

#include "compositor/display/virtual/virtual_display.h"
#include "renderer/image.h"
#include "tests/unit/unit.h"
#include "util/alloc.h"
#include "util/memory_buffer.h"
#include "util/region.h"

#include <GLES2/gl2.h>
#include <drm_fourcc.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wlr/interfaces/wlr_buffer.h>

#define SIDE 128
#define PIXELS ((size_t)SIDE * SIDE)

struct fake_dmabuf {
	struct wlr_buffer base;
	int fd;
	uint32_t *pixels;
};

static bool get_dmabuf(struct wlr_buffer *base, struct wlr_dmabuf_attributes *attributes) {
	struct fake_dmabuf *buffer = wl_container_of(base, buffer, base);
	*attributes = (struct wlr_dmabuf_attributes){SIDE, SIDE, DRM_FORMAT_ARGB8888,
		DRM_FORMAT_MOD_LINEAR, 1, .stride = {4 * SIDE}, .fd = {buffer->fd}};
	return true;
}

static void destroy(struct wlr_buffer *base) {
	struct fake_dmabuf *buffer = wl_container_of(base, buffer, base);
	munmap(buffer->pixels, 4 * PIXELS);
	close(buffer->fd);
	free(buffer);
}

static struct wlr_buffer *make_buffer(bool dmabuf, uint32_t **pixels) {
	static const struct wlr_buffer_impl impl = {.destroy = destroy, .get_dmabuf = get_dmabuf};
	if (!dmabuf) {
		return memory_buffer_create(SIDE, SIDE, pixels);
	}
	struct fake_dmabuf *buffer = xcalloc(1, sizeof(*buffer));
	wlr_buffer_init(&buffer->base, &impl, SIDE, SIDE);
	buffer->fd = memfd_create("test", MFD_CLOEXEC);
	assert_int_equal(ftruncate(buffer->fd, 4 * PIXELS), 0);
	*pixels = buffer->pixels =
		mmap(NULL, 4 * PIXELS, PROT_READ | PROT_WRITE, MAP_SHARED, buffer->fd, 0);
	return &buffer->base;
}

// A noisy picture under a rounded, blurring pane. The caller frees the result.
static uint32_t *draw_scene(struct renderer *renderer, bool dmabufs) {
	uint32_t *source = NULL, *drawn = NULL;
	struct wlr_buffer *picture = make_buffer(dmabufs, &source),
					  *target = make_buffer(dmabufs, &drawn);
	uint64_t seed = 3;
	for (size_t i = 0; i < PIXELS; i++) {
		source[i] = 0xff000000 | random_int(&seed, 0, 0xffffff);
	}
	struct image image;
	image_init(&image);
	image_set_buffer(&image, picture, NULL);
	struct wlr_box all = {0, 0, SIDE, SIDE}, middle = {20, 10, 80, 60};
	struct render_layer back = {
		.image = &image, .source = {0, 0, SIDE, SIDE}, .box = all, .opacity = 1};
	struct render_layer pane = {.color = {0.25F, 0, 0, 0.25F},
		.box = middle,
		.opacity = 1,
		.shape = {middle, 12},
		.blur_radius = 20,
		.blur_opacity = 1,
		.backdrop = backdrop_create()};
	pixman_region32_t damage;
	region_init_box(&damage, all);
	region_init_box(&back.opaque, all);
	pixman_region32_init(&pane.opaque);
	region_init_box(&pane.blur_area, middle);
	const struct render_layer *const layers[] = {&back, &pane};
	assert_true(renderer_draw(renderer,
		&(struct render_pass){.target = target, .damage = &damage, .layers = layers, .count = 2}));
	glFinish();
	assert_int_equal(drawn[0], source[0]);
	assert_int_not_equal(drawn[40 * SIDE + 60], source[40 * SIDE + 60]);

	uint32_t *copy = xcalloc(PIXELS, sizeof(*copy));
	for (size_t i = 0; i < PIXELS; i++) {
		copy[i] = drawn[i];
	}
	backdrop_destroy(pane.backdrop);
	image_finish(&image);
	wlr_buffer_drop(picture);
	wlr_buffer_drop(target);
	return copy;
}

static void the_gpu_path_draws_what_the_software_path_draws(void **state) {
	struct wl_event_loop *loop = wl_event_loop_create();
	struct wlr_backend *backend = virtual_backend_create(loop);
	struct error error;
	struct renderer *renderer = renderer_create(RENDERER_GLES2, backend, &error);
	assert_non_null(renderer);
	uint32_t *staged = draw_scene(renderer, false);
	bool has_gpu = renderer->on_gpu; // which would refuse a memfd
	renderer->on_gpu = true;
	uint32_t *direct = draw_scene(renderer, !has_gpu);
	assert_memory_equal(staged, direct, 4 * PIXELS);
	assert_int_equal(renderer->effect_bytes, 0);
	free(staged);
	free(direct);
	renderer_destroy(renderer);
	wlr_backend_destroy(backend);
	wl_event_loop_destroy(loop);
}

UNIT_MAIN(cmocka_unit_test(the_gpu_path_draws_what_the_software_path_draws))

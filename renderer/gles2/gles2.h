// Shared by the parts of the GLES2 painter, which works in the context of wlroots' own renderer.
#pragma once

#include "renderer/gles2/program.h"
#include "renderer/painter.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

// A texture that can be painted into.
struct canvas {
	GLuint texture, framebuffer;
	int width, height;
};

struct gles2_fence {
	int fd; // a sync file, or -1
	bool outdated; // the GPU has been given more since
	// NULL if EGL makes no sync files:
	PFNEGLCREATESYNCKHRPROC create;
	PFNEGLDESTROYSYNCKHRPROC destroy;
	PFNEGLDUPNATIVEFENCEFDANDROIDPROC export;
};

struct gles2 {
	struct renderer base;
	struct programs programs;
	struct canvas halves[BLUR_MAX_SHIFT + 1]; // the scratch picture, then each half its size
	struct canvas rows[BLUR_MAX_SHIFT + 1]; // the same after the horizontal pass
	struct canvas staging; // stands in for a target that GL cannot draw into
	struct wl_list yuv_textures;
	struct gles2_fence fence;
	GLenum (*get_reset_status)(void); // NULL if the driver does not tell of resets

	// During a pass:
	struct wlr_buffer *target;
	GLuint direct; // the target's framebuffer; 0 when drawing into `staging`
	int width, height; // of the bound framebuffer
};

extern const struct painter gles2_painter;

static inline struct gles2 *gles2_from(struct renderer *renderer) {
	struct gles2 *gles2 = wl_container_of(renderer, gles2, base);
	return gles2;
}

// Makes the context current. It stays so: wlroots restores whichever context it finds.
bool gles2_enter(struct gles2 *gles2);

// Binds a canvas for painting, first growing it to the given size if need be.
bool canvas_bind(struct gles2 *gles2, struct canvas *canvas, int width, int height);
void canvas_finish(struct gles2 *gles2, struct canvas *canvas);

// Runs the program over `region` of the bound framebuffer.
void gles2_fill(
	struct gles2 *gles2, const struct program *program, const pixman_region32_t *region);

// Binds the backdrop's own canvas for painting.
bool gles2_select_backdrop(struct renderer *renderer, struct backdrop *backdrop);

// Binds a texture of the given size as the source of `program`.
void gles2_set_source(const struct program *program, GLenum target, GLuint texture, int width,
	int height, const struct brush *brush);

// An external texture that lasts as long as the buffer. 0 unless that is a YUV dmabuf.
GLuint gles2_yuv_texture(struct gles2 *gles2, struct wlr_buffer *buffer);
void gles2_free_yuv_textures(struct gles2 *gles2);

// The context must be current.
void gles2_fence_init(struct gles2_fence *fence);
void gles2_fence_finish(struct gles2_fence *fence);
int gles2_get_fence(struct renderer *renderer);

bool gles2_blur(struct renderer *renderer, struct backdrop *backdrop,
	const struct blur_kernel *kernel, struct wlr_box cells, struct wlr_box source);
void gles2_free_backdrop(struct renderer *renderer, struct backdrop *backdrop);
void gles2_free_scratch(struct renderer *renderer);

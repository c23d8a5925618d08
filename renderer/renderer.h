// Draws a list of layers into a buffer. All coordinates are the buffer's pixels.
#pragma once

#include "renderer/shape.h"
#include "util/error.h"

#include <stdint.h>
#include <wayland-server-core.h>

struct backdrop;
struct image;
struct wlr_backend;
struct wlr_buffer;

enum renderer_kind {
	RENDERER_AUTO, // GLES2 on a GPU, else pixman
	RENDERER_GLES2,
	RENDERER_PIXMAN,
};

// A layer on a plane beneath the target can still play a part in it.
enum presence {
	PRESENCE_DRAWN,
	// It shows through a hole, where it is opaque. Its plane is square, so the rest of its box is
	// drawn opaquely, with all that lies beneath it.
	PRESENCE_HOLE,
	PRESENCE_IN_CORNERS, // it is drawn only there
	PRESENCE_NONE, // it is left out of the pass
};

struct render_layer {
	enum presence presence;
	struct image *image; // NULL for a solid colour
	float color[4]; // premultiplied RGBA
	struct wlr_fbox source; // in the image's pixels
	enum wl_output_transform transform; // takes `source` to `box`, as wlr_box_transform() does
	struct wlr_box box; // within the target
	float opacity;
	struct shape shape;
	// If not 0, what the shape cuts away is filled with the layer's shadow, as that is this many
	// pixels to the side of each corner. The layer must reach so far.
	int shadow_reach;
	pixman_region32_t opaque; // where the layer hides what is beneath it
	bool opaque_corners; // it would hide the corners too, but for the cut

	int blur_radius; // 0 for none
	float blur_opacity;
	pixman_region32_t blur_area; // where what is beneath shows blurred
	struct backdrop *backdrop; // needed if there is a blur

	// May be NULL. Keeps all that is beneath the layer, its blur included, from pass to pass. Every
	// layer that overlaps it from beneath must be drawn, and only one in a pass may have it.
	struct backdrop *cache;
};

struct render_pass {
	struct wlr_buffer *target;
	// Only these pixels change. What they held before has no effect on the result.
	const pixman_region32_t *damage;
	const struct render_layer *const *layers; // bottom to top
	size_t count;
	float background[4]; // opaque; beneath every layer
	bool transparent; // the background is on a lower plane, so only blurs take it in
	const pixman_region32_t *tint; // marked after drawing; may be NULL
};

struct renderer {
	const char *name;
	char driver[256]; // its name and version
	bool on_gpu;
	// For what wlroots draws by itself: cursor buffers and captures.
	struct wlr_renderer *output_renderer;
	struct wlr_allocator *allocator;
	// Says which client buffers can be drawn.
	struct wlr_renderer *importer;

	struct render_work {
		int64_t blurred_pixels;
		int64_t draw_calls, shaded_pixels; // GLES2's
	} work; // the caller resets it
	size_t effect_bytes; // held at present, for blurs and cached pictures

	// private
	const struct painter *painter;
	struct wl_list backdrops;
	struct wl_array shown[2]; // draw.c's regions, for a stack and a flat one within it
};

struct renderer *renderer_create(
	enum renderer_kind kind, struct wlr_backend *backend, struct error *error);
void renderer_destroy(struct renderer *renderer);

// Stores the DRM formats that wl_shm should offer, and returns how many.
#define RENDERER_MAX_SHM_FORMATS 16
size_t renderer_shm_formats(
	struct renderer *renderer, uint32_t formats[static RENDERER_MAX_SHM_FORMATS]);

bool renderer_draw(struct renderer *renderer, const struct render_pass *pass);

// A sync file that signals when all that has been drawn so far is done, or -1 if it is. It stays
// the renderer's, until the next call.
int renderer_get_fence(struct renderer *renderer);

// The part of `effect_bytes` that is cached pictures.
size_t renderer_cache_bytes(const struct renderer *renderer);

// Colour channels from 0xaarrggbb, premultiplied.
void render_color(uint32_t argb, float color[static 4]);

// The picture beneath one layer, kept from frame to frame. It may outlive a renderer.
struct backdrop *backdrop_create(void);
void backdrop_destroy(struct backdrop *backdrop);
// The picture is out of date in `box`.
void backdrop_invalidate(struct backdrop *backdrop, struct wlr_box box);
void backdrop_invalidate_region(struct backdrop *backdrop, const pixman_region32_t *region);

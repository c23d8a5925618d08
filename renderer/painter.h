// What GLES2 and pixman each supply. draw.c decides what to paint; a painter fills regions.
#pragma once

#include "renderer/blur.h"
#include "renderer/renderer.h"

struct backdrop {
	struct renderer *renderer; // NULL while it holds no pixels
	struct wl_list link;
	void *pixels; // the painter's; one for each cell
	struct wlr_box cells;
	int radius;
	pixman_region32_t stale;
};

// Takes a target position to a source position: s = [0]x + [1]y + [2], t = [3]x + [4]y + [5].
struct mapping {
	double m[6];
};

// One source, ready to paint. It is an image, a backdrop or else a colour.
struct brush {
	struct image *image;
	struct backdrop *backdrop;
	const float *color;
	struct mapping mapping; // from positions relative to `origin`
	struct wlr_box origin;
	struct wlr_box limits; // source pixels that may be sampled
	bool smooth; // source and target pixels do not line up
	float opacity;
	bool final; // little or nothing will be painted over it
	bool erases; // takes away as much as it would have covered
};

enum stroke {
	STROKE_OPAQUE, // replaces, taking the source's alpha as 1
	STROKE_BLEND,
	STROKE_CORNER, // blends by the coverage of a shape
};

struct painter {
	bool (*begin)(struct renderer *renderer, struct wlr_buffer *target);
	// Directs painting at the target, or at a scratch picture of the same size.
	bool (*select)(struct renderer *renderer, bool scratch);
	// Directs it at the backdrop's own pixels, making them if need be.
	bool (*select_backdrop)(struct renderer *renderer, struct backdrop *backdrop);
	void (*clear)(
		struct renderer *renderer, const float color[static 4], const pixman_region32_t *region);
	void (*paint)(struct renderer *renderer, const struct brush *brush, enum stroke stroke,
		const struct shape *shape, const pixman_region32_t *region);
	// Paints `beneath`, a colour or a cached picture, and blends `brush` over it, in one pass.
	// It may be NULL, and may decline by returning false.
	bool (*paint_both)(struct renderer *renderer, const struct brush *brush,
		const struct brush *beneath, const pixman_region32_t *region);
	// Blurs the scratch picture into `cells` of the backdrop. It holds `source`, the cells within
	// the kernel's reach of those.
	bool (*blur)(struct renderer *renderer, struct backdrop *backdrop,
		const struct blur_kernel *kernel, struct wlr_box cells, struct wlr_box source);
	// `damage` is what was painted, or NULL if the pass failed.
	bool (*end)(struct renderer *renderer, const pixman_region32_t *damage);
	// NULL if all is done when `end` returns.
	int (*get_fence)(struct renderer *renderer);

	// Frees what `blur` put in `backdrop->pixels`.
	void (*free_backdrop)(struct renderer *renderer, struct backdrop *backdrop);
	// Frees the scratch pictures, when the last backdrop has gone.
	void (*free_scratch)(struct renderer *renderer);
	void (*destroy)(struct renderer *renderer);
};

// Each returns a renderer with `name`, `driver`, `on_gpu`, `importer` and `painter` set, or NULL.
struct renderer *gles2_create_on_gpu(struct wlr_backend *backend);
struct renderer *gles2_create_in_software(void);
struct renderer *pixman_renderer_create(void);

// Frees a backdrop's pixels and leaves it usable.
void backdrop_empty(struct backdrop *backdrop);

// The fifth stage of a frame: draws the client target. It holds its buffers, and the blank buffer
// that lights the primary plane when nothing else can.
#pragma once

#include "compositor/composition/backdrop_cache.h"
#include "compositor/composition/damage.h"
#include "compositor/composition/plane_config.h"
#include "compositor/composition/stale_regions.h"

struct layer_list;
struct render_layer;
struct renderer;
struct wlr_buffer;
struct wlr_output;
struct wlr_output_state;

struct target_style {
	float background[4];
	bool tint;
};

struct target {
	struct wlr_output *output;
	struct renderer *renderer;
	struct target_style style;
	const struct wlr_drm_format_set *overlay_formats; // NULL if they are the primary plane's
	struct wlr_buffer *blank;
	pixman_region32_t damage; // since the last frame

	// private
	struct wlr_swapchain *alpha_swapchain; // the output's own serves TARGET_OPAQUE
	enum target_kind alpha_kind; // that its buffers hold
	struct wlr_buffer *front; // locked
	enum target_kind front_kind;
	struct stale_regions stale;
	struct backdrop_cache cache;
	struct damage_tracker tracker;
	const struct render_layer **layers;
	size_t capacity;
};

void target_init(struct target *target, struct wlr_output *output);
void target_finish(struct target *target);

// Makes buffers for the mode that the output will have after `state`, which may be NULL. All that
// was drawn is forgotten.
bool target_prepare(struct target *target, const struct wlr_output_state *state);
// Makes them anew in the layout that takes the least of the display's bandwidth. False if they have
// that already.
bool target_drop_modifiers(struct target *target);
// Frees every buffer.
void target_release(struct target *target);

// Works out the damage for the plan.
void target_collect_damage(
	struct target *target, const struct layer_list *list, const struct frame_plan *plan);

// A buffer of the kind that target_draw() would give, with any contents, for a test. Not locked.
struct wlr_buffer *target_sample(struct target *target, enum target_kind kind);

// A buffer that holds the client layers within `crop`, or NULL. It is the last one again if nothing
// there changed. Adds the pixels that it drew to `*pixels`. Not locked.
struct wlr_buffer *target_draw(struct target *target, const struct layer_list *list,
	const struct frame_plan *plan, enum target_kind kind, struct wlr_box crop, int64_t *pixels);

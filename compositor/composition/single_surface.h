// The shortcut for a frame in which one surface has new pixels and nothing else has changed. The
// scene is not walked, and among many layers the plan is reused for a few frames.
#pragma once

#include "compositor/composition/plane_strategy.h"

struct content;
struct wlr_scene_tree;

struct single_surface {
	// private
	struct layer *layer; // its commit is all that has happened since the last frame; or NULL
	// What the last plan was made from:
	enum reason inhibit;
	uint64_t refusal_serial;
	int planes;
	int reuses;
};

// Call for a commit that is the first change since the last frame.
void single_surface_note_commit(
	struct single_surface *single, const struct layer_list *list, const struct content *content);
// Call for any other change, and after each frame.
void single_surface_cancel(struct single_surface *single);
// NULL unless the shortcut applies so far.
struct layer *single_surface_layer(
	const struct single_surface *single, const struct layer_list *list);

// Each of these does a stage's work for that one layer. If it returns false or NULL, the caller
// runs the whole stage.
bool single_surface_read(struct single_surface *single, struct layer_list *list, int x, int y);
bool single_surface_weigh(const struct single_surface *single, struct plane_strategy *strategy,
	const struct layer_list *list);
const struct frame_plan *single_surface_plan(struct single_surface *single,
	struct plane_strategy *strategy, const struct plan_input *input, int64_t frame_start);

// The shortcut for a frame in which one surface has new pixels and nothing else has changed.
#include "compositor/composition/single_surface.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/plane_validator.h"
#include "compositor/composition/scene_walk.h"
#include "compositor/composition/surface_content.h"

// With fewer layers than this, to plan costs too little to be worth saving.
#define MANY_LAYERS 17
#define REPLAN_EVERY 16

void single_surface_note_commit(
	struct single_surface *single, const struct layer_list *list, const struct content *content) {
	struct layer *layer;
	wl_list_for_each(layer, &content->layers, content_link) {
		single->layer = layer->list == list ? layer : single->layer;
	}
}

void single_surface_cancel(struct single_surface *single) {
	single->layer = NULL;
}

struct layer *single_surface_layer(
	const struct single_surface *single, const struct layer_list *list) {
	return list->reshaped ? NULL : single->layer; // a layer has been destroyed, perhaps this one
}

bool single_surface_read(struct single_surface *single, struct layer_list *list, int x, int y) {
	struct layer *layer = single_surface_layer(single, list);
	single->layer = layer && scene_walk_layer(layer, x, y) ? layer : NULL;
	return single->layer;
}

// Only the layers' traffic can change, and that slowly.
static bool may_reuse_plan(const struct single_surface *single, const struct layer_list *list) {
	return single_surface_layer(single, list) && list->count >= MANY_LAYERS &&
		single->reuses + 1 < REPLAN_EVERY;
}

bool single_surface_weigh(const struct single_surface *single, struct plane_strategy *strategy,
	const struct layer_list *list) {
	if (may_reuse_plan(single, list)) {
		strategy_weigh_layer(strategy, single->layer);
		return true;
	}
	return false;
}

const struct frame_plan *single_surface_plan(struct single_surface *single,
	struct plane_strategy *strategy, const struct plan_input *input, int64_t frame_start) {
	const struct validator *validator = input->validator;
	bool holds = may_reuse_plan(single, input->list) && input->inhibit == single->inhibit &&
		single->refusal_serial == validator->refusal_serial &&
		validator->refused_at < frame_start && single->planes == display_planes(input->display) &&
		strategy_still_fits(strategy, input, single->layer);
	single->inhibit = input->inhibit;
	single->refusal_serial = validator->refusal_serial;
	single->planes = display_planes(input->display);
	single->reuses = holds ? single->reuses + 1 : 0;
	return holds ? strategy_reuse_plan(strategy) : NULL;
}

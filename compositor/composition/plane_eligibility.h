// Whether one layer could have a plane, whatever the others do.
#pragma once

#include "compositor/composition/frame_plan.h"

struct busy_layers;
struct layer_list;
struct validator;

struct plan_input {
	const struct layer_list *list;
	struct display *display;
	const struct validator *validator;
	const struct busy_layers *busy;
	bool on_gpu; // the renderer is
	enum reason inhibit; // if set, no layer gets a plane
};

struct eligibility {
	enum reason reason; // why it could not, but for corners that a hole would see to
	enum plane_source source;
	bool worth_a_hole;
};

// `traffic` is as in struct layer_plan.
struct eligibility eligibility_of(
	const struct plan_input *input, const struct layer *layer, double traffic);

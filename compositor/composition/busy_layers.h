// Finds the layers that redraw often enough to be worth a hole, or a copy for a plane.
#pragma once

#include "compositor/composition/layer_table.h"

struct layer_list;

struct busy_layers {
	// How often a second a layer must redraw its area. Below 0, none is busy. The owner sets it.
	double threshold;

	// private
	struct layer_table layers; // struct activity
	int64_t now;
};

void busy_layers_init(struct busy_layers *busy);
void busy_layers_finish(struct busy_layers *busy);

// Call once a frame.
void busy_layers_update(struct busy_layers *busy, const struct layer_list *list, int64_t now);

bool busy_layers_has(const struct busy_layers *busy, const struct layer *layer);

// Whether it redraws much the same part every time, so that a buffer that has missed a frame needs
// little more than the next frame's damage.
bool busy_layers_repeats(const struct busy_layers *busy, const struct layer *layer);

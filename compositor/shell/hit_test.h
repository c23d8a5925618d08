// Finds what lies at a point in the layout.
#pragma once

#include "compositor/shell/shell.h"

struct hit {
	struct wlr_surface *surface; // NULL if there is none
	double x, y; // in the surface
	struct window *window;
	struct layer_surface *layer_surface;
	struct scene_descriptor *focusable;
};

struct hit shell_hit(struct shell *shell, double x, double y);

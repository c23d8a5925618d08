// The server side of scrim-effects-v1.
#pragma once

#include <stdbool.h>

struct wl_display;
struct wlr_surface;

#define EFFECTS_MAX_CORNER_RADIUS 1000
#define EFFECTS_MAX_BLUR_RADIUS 128

struct effects_state {
	bool has_corner_radius, has_blur_radius;
	int corner_radius, blur_radius;
};

// The global goes with the display.
void effects_create_global(struct wl_display *display);

// What the surface has committed.
struct effects_state effects_get_state(struct wlr_surface *surface);

// The server side of ext-background-effect-v1 and org_kde_kwin_blur. Each says where a surface
// wants blur, and leaves the radius to the compositor.
#pragma once

#include <pixman.h>
#include <stdbool.h>

struct wl_display;
struct wlr_surface;

// A region with more rectangles than this counts as its bounding box.
#define BLUR_MAX_RECTS 256

struct blur_request {
	bool whole; // the surface's body
	pixman_region32_t region; // otherwise; in the surface's coordinates, and may reach outside it
};

void blur_create_globals(struct wl_display *display);

// What the surface has committed, or NULL if it asks for no blur.
const struct blur_request *blur_get_request(struct wlr_surface *surface);

// A box with rounded corners. It cuts a layer inside its four corner squares and nowhere else, so
// a shadow or a subsurface outside the box stays.
#pragma once

#include <pixman.h>
#include <wlr/util/box.h>

struct shape {
	struct wlr_box box;
	float radius; // at most half the shorter side; 0 cuts nothing
	int ring; // if not 0, all but a border this thick is cut as well
	bool soft; // the ring fades towards its outside, as a shadow does
};

// Initialises `corners` to the squares that hold the cut.
void shape_corners(const struct shape *shape, pixman_region32_t *corners);

// Takes from `region` what lies inside a ring, short of the corner squares.
void shape_remove_hole(const struct shape *shape, pixman_region32_t *region);

// Of the arc on the inside of a ring, or -1 if there is none.
float shape_hole_radius(const struct shape *shape);

// How much of the pixel at (x, y), in a corner square or a soft ring, lies inside: 0 to 1.
float shape_coverage(const struct shape *shape, int x, int y);

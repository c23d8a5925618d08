// How the shell tells composition what a part of the scene is.
#pragma once

#include <stdbool.h>

struct wlr_scene_node;
struct wlr_surface;

#define SHADOW_WIDTH 26

// What rules say about the backlight. All zero, it says nothing.
struct brightness_rule {
	bool asks; // for `level`, on behalf of the main surface
	double level;
	bool denies; // the client's own requests
	double lowest, headroom; // these are kept from `lowest` to 1 - `headroom`
};

// The `data` of a scene tree is one of these, or NULL. It covers the tree's surfaces, down to the
// next tree that has one, and must outlive the tree.
struct scene_attributes {
	char *name; // app id or namespace; a client's text
	struct wlr_surface *surface; // the main one; NULL for a picture of our own
	// The body is what effects follow. It starts at the tree's origin, which is this far into the
	// main surface. With no size it is the whole surface.
	int body_x, body_y, body_width, body_height;
	// A decorated window has a title bar above its body, and a border around both. The border is
	// drawn in the colour and at the place in the stack of an empty rect node.
	int title_height, border_width;
	const struct wlr_scene_node *border;
	const struct wlr_scene_node *shadow; // the same, for a shadow around the border
	const struct wlr_scene_node *pane; // a clear rect beneath all that, which does their blur
	float opacity;
	int corner_radius, blur_radius; // unless the surface asks otherwise
	int asked_blur_radius; // for a surface that asks for blur and names no radius
	bool video; // its opaque surfaces count as video, whatever they say
	bool square; // whatever the surface asks
	bool no_planes;
	bool no_capture; // for the trees within it too
	struct brightness_rule brightness;
};

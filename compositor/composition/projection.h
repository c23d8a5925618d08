// From the scene's coordinates to an output's buffer pixels.
//
// Positions are doubles, since clients can nest offsets past the range of an int. Within one window
// every edge is rounded from the same anchor. So its parts meet exactly at any scale, and its size
// in pixels does not depend on where it stands.
#pragma once

#include "renderer/renderer.h"

struct wlr_output;

struct projection {
	double scale;
	enum wl_output_transform transform; // takes upright pixels to buffer pixels
	int width, height; // upright, in pixels
	double anchor_x, anchor_y; // in the scene, relative to the output
};

struct projection projection_of(const struct wlr_output *output);

// Upright pixels: whole numbers, not cut off at the output's edges.
struct wlr_fbox project(const struct projection *projection, struct wlr_fbox logical);

// The part of `upright` within `margin` pixels of the output, in buffer pixels. May be empty.
struct wlr_box projection_clip(
	const struct projection *projection, struct wlr_fbox upright, int margin);

// Sets the box, source and transform of a layer that shows `source`, turned by `transform`, at
// `upright`. Some of that must be on the output.
void projection_place(const struct projection *projection, struct wlr_fbox upright,
	struct wlr_fbox source, enum wl_output_transform transform, struct render_layer *layer);

// `radius` and `ring` are in pixels.
struct shape projection_shape(
	const struct projection *projection, struct wlr_fbox upright, double radius, int ring);

// Sets `result` to the pixels that depend on `damage`, which is in the layer's source pixels.
void projection_damage(
	const struct render_layer *layer, const pixman_region32_t *damage, pixman_region32_t *result);

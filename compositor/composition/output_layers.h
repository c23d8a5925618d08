// The last stage of a frame: tests and commits planes, as wlr_output_state layers.
#pragma once

#include "compositor/composition/plane_config.h"

struct display;
struct wlr_output_layer;
struct wlr_output_state;

struct output_layers {
	// By plane; the primary has none. They are made as needed and then kept, because every commit
	// must carry every one.
	struct wlr_output_layer *overlays[MAX_PLANES];
	struct plane_style styles[MAX_PLANES]; // their `data`
	struct plane_layout shown[MAX_PLANES]; // what each plane last showed
	int lit; // how many show something now; 0 if we do not know what is shown
};

// Sets each plane's `accepted`. False if the display refuses the plane config outright.
bool output_layers_test(
	struct output_layers *planes, struct display *display, struct plane_config *config);

// Adds the plane config to `state` and commits it.
bool output_layers_commit(struct output_layers *planes, struct display *display,
	const struct plane_config *config, struct wlr_output_state *state);

// Destroys the overlays, which a backend ties to the CRTC that the output has now.
void output_layers_release(struct output_layers *planes);

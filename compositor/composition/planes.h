// The last stage of a frame: tests and commits planes, as wlr_output_state layers.
#pragma once

#include "compositor/composition/offer.h"

struct display;
struct wlr_output_layer;
struct wlr_output_state;

struct planes {
	// By plane; the primary has none. They are made as needed and then kept, because every commit
	// must carry every one.
	struct wlr_output_layer *overlays[MAX_PLANES];
	struct plane_layout shown[MAX_PLANES]; // what each plane last showed
	int lit; // how many show something now; 0 if we do not know what is shown
};

// Sets each plane's `accepted`. False if the display refuses the offer outright.
bool planes_test(struct planes *planes, struct display *display, struct offer *offer);

// Adds the offer to `state` and commits it.
bool planes_commit(struct planes *planes, struct display *display, const struct offer *offer,
	struct wlr_output_state *state);

// Destroys the overlays, which a backend ties to the CRTC that the output has now.
void planes_release(struct planes *planes);

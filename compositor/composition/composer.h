// One output's frame path: layer list, plan, validate, draw, present. It runs when it is told to;
// compositor/timing/ decides when that is.
#pragma once

#include "compositor/composition/busy_layers.h"
#include "compositor/composition/client_target.h"
#include "compositor/composition/failure_log.h"
#include "compositor/composition/frame_stats.h"
#include "compositor/composition/layer_list.h"
#include "compositor/composition/output_layers.h"
#include "compositor/composition/plane_strategy.h"
#include "compositor/composition/plane_validator.h"
#include "compositor/composition/presentation_time.h"
#include "compositor/composition/scanout_copies.h"
#include "compositor/composition/single_surface.h"

// The display applies it after blending its planes, so it needs no help from the renderer.
struct gamma {
	const uint16_t *table; // red, green and blue ramps; NULL for none
	size_t size; // of each
	bool pending; // it goes with the next commit
	bool refused;
	int failures; // of frames that went through without it
};

struct composer {
	struct gamma gamma;
	struct display *display; // NULL while the output is off
	struct failure_logs *failure_logs; // the owner sets it
	struct layer_list list;
	struct single_surface single;
	struct busy_layers busy;
	struct plane_strategy strategy;
	struct target target;
	struct output_layers planes;
	struct validator validator;
	struct stats stats;

	// private
	struct scanout_copies copies;
	struct presentation presentation;
};

void composer_init(struct composer *composer, struct wlr_output *output);
void composer_finish(struct composer *composer);

// Takes over `display`, which may be NULL, and destroys the old one.
void composer_set_display(struct composer *composer, struct display *display);

// Begins a frame by bringing the list up to date. The output's corner is at (x, y) in the scene.
void composer_read_scene(struct composer *composer, struct wlr_scene_tree *root, int x, int y);
// Ends it, presented or not.
void composer_end_frame(struct composer *composer);

// Presents the list. With an `inhibit` reason every layer is client. With `blocking` the frame does
// not have to wait for a pending one.
bool composer_present(struct composer *composer, enum reason inhibit, bool blocking);

// Tells the surfaces in that part of the list that they may draw again.
void composer_release_clients(struct composer *composer, struct layer_span span);

// Forgets all about the planes, as for a mode change or a VT switch. Overlays that are still lit go
// dark at once, with nothing drawn in their place.
void composer_release_planes(struct composer *composer);

// One monitor, window or virtual display, from when it is plugged in until it is unplugged.
#pragma once

#include "compositor/output/capture.h"
#include "compositor/timing/frame_scheduler.h"
#include "config/config.h"

struct output {
	struct outputs *outputs;
	struct wl_list link; // struct outputs.list
	struct wlr_output *wlr_output; // its `data` is this
	struct frame_scheduler scheduler;

	struct output_config settings; // in force
	bool powered; // an enabled output keeps its place in the layout while it is powered off
	bool covered; // by the lid, which disables it whatever its settings say
	struct wlr_box box; // in the layout; empty while it is disabled

	// private
	struct capture_filter capture;
	struct output_config configured; // what the config file last said
	// It should be lit with `wanted`, but has taken no mode.
	bool stranded;
	struct output_config wanted;
	int retries; // that are left before something else has to change
	struct wl_event_source *retry;
	struct mode requested; // by the host
	struct wl_event_source *resize;
	struct wl_listener destroy, request_state, composed, vblank;
};

void output_create(struct outputs *outputs, struct wlr_output *wlr_output);

// Each changes nothing if it fails.
bool output_configure(
	struct output *output, const struct output_config *settings, struct error *error);
bool output_set_power(struct output *output, bool on, struct error *error);

void output_set_covered(struct output *output, bool covered);

// The strings stay the output's.
struct output_identity output_identify(const struct output *output);
bool output_is_built_in(const struct output *output);

// Applies the config file's settings if they have changed, so that a reload keeps run-time ones.
void output_follow_config(struct output *output);

// If it has taken no mode, tries again shortly. What was in the way may have gone.
void output_retry(struct output *output);

// On the return from another VT: does what was put off, and shows the scene as it is now.
void output_resume(struct output *output);

// Takes up the shared renderer and style again, and redraws everything.
void output_restyle(struct output *output);

// What the frame path knows of an output's display controller. Backends differ in ways that
// wlr_output does not show; compositor/output/ hides those behind this.
#pragma once

#include <stdbool.h>

struct wlr_buffer;
struct wlr_drm_format_set;
struct wlr_output;
struct wlr_output_state;

struct display {
	struct wlr_output *output;
	int planes; // counting the primary
	const char *unsupported; // why it can take no layer, or NULL
	// What its planes take, where clients should be told. Else NULL.
	const struct wlr_drm_format_set *scanout_formats;

	// False if no plane could show this buffer.
	bool (*can_show)(struct display *display, struct wlr_buffer *buffer);
	// As wlr_output_test_state(), but `accepted` is filled in on every backend.
	bool (*test)(struct display *display, const struct wlr_output_state *state);
	// As wlr_output_commit_state(), but it fails rather than leave out a layer.
	bool (*commit)(struct display *display, const struct wlr_output_state *state);
	void (*destroy)(struct display *display);
};

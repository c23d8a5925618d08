// What the frame path knows of an output's display controller. Backends differ in ways that
// wlr_output does not show, and this hides them.
#pragma once

#include "util/number.h"

#include <stdbool.h>
#include <stdint.h>
#include <wayland-server-protocol.h>

// The most that one output uses, counting the primary plane and not the cursor's.
#define MAX_PLANES 16

struct display;
struct wlr_buffer;
struct wlr_drm_format_set;
struct wlr_output;
struct wlr_output_state;

// What planes can do beyond showing a buffer as it is. Each holds for some plane, and a test says
// whether it does for the one at hand.
struct plane_features {
	bool opacity;
	uint8_t transforms; // a bit for each
	bool shm_copies; // shared memory can be shown once it is copied into a buffer of ours
	bool solids; // so can a colour, once such a buffer is filled with it
	int underlays; // overlays that can go beneath the primary plane
	bool unordered; // overlays may not overlap each other
};

// What wlr_output_layer_state leaves out. The `data` of each wlr_output_layer is one of these.
struct plane_style {
	float transparency; // 1 - the opacity
	enum wl_output_transform transform; // as in struct render_layer
	bool opaque; // its alpha channel may be ignored
	bool underlay; // it goes beneath the primary plane; such layers come first
};

// Each may be NULL. `can_show` and `fits_primary` are then true, `test` and `commit` are wlroots'.
struct display_impl {
	bool (*can_show)(struct display *display, struct wlr_buffer *buffer);
	bool (*fits_primary)(struct display *display, struct wlr_buffer *buffer);
	bool (*test)(struct display *display, const struct wlr_output_state *state);
	bool (*commit)(struct display *display, const struct wlr_output_state *state);
	void (*want)(struct display *display, int planes);
	void (*darken)(struct display *display);
	void (*destroy)(struct display *display);
};

struct display {
	const struct display_impl *impl;
	struct wlr_output *output;
	const char *unsupported; // why it can take no layer, or NULL

	// Planes, counting the primary:
	int capacity; // all that it can reach
	int available; // those that other outputs leave to it
	int limit; // the most that the user allows; the owner sets it
	uint64_t generation; // changes with the set of available planes

	struct plane_features features;
	// What its planes take, where clients should be told. Else NULL.
	const struct wlr_drm_format_set *scanout_formats;
	// What its overlays take, where that can differ from the primary plane. Else NULL.
	const struct wlr_drm_format_set *overlay_formats;

	// Of the last test or commit:
	const char *refusals[MAX_PLANES]; // why each plane, from the primary up, was refused; or NULL
	const char *failure; // why the whole failed; NULL if the backend does not say
	bool revoked; // it failed because another session has taken the display
};

// Call for a new output, before its first commit.
void display_take_over(struct wlr_output *output);

// For an output that is on. A mode change can give it other planes, and so calls for a new one.
struct display *display_create(struct wlr_output *output);
void display_destroy(struct display *display);

// How many planes a frame may use now.
static inline int display_planes(const struct display *display) {
	return min_int(display->available, display->limit);
}

// False if no plane could show this client buffer.
bool display_can_show(struct display *display, struct wlr_buffer *buffer);
// False if only an overlay could.
bool display_fits_primary(struct display *display, struct wlr_buffer *buffer);

// As wlr_output_test_state(), but `accepted` is filled in on every backend.
bool display_test(struct display *display, const struct wlr_output_state *state);
// As wlr_output_commit_state(), but it fails rather than leave out a layer.
bool display_commit(struct display *display, const struct wlr_output_state *state);

// Says how many planes the scene could use, so that shared ones go where they are needed.
void display_want(struct display *display, int planes);

// Turns off the overlays that are still lit, with no frame. It works also from another VT.
void display_darken(struct display *display);

// Why the backend refused the output's last test or commit, or NULL if it does not say.
const char *display_last_error(struct wlr_output *output);

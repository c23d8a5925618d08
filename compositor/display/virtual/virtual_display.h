// A model of a display controller, as a wlroots backend. It has a set number of planes, optional
// limits and a steady vblank, and answers through the same calls as hardware.
#pragma once

#include "compositor/display/display_controller.h"
#include "compositor/display/virtual/virtual_options.h"

#include <wlr/backend.h>

struct wlr_buffer;
struct wlr_output;

#define VIRTUAL_GAMMA_SIZE 256

struct virtual_plane {
	struct wlr_buffer *buffer; // locked
	struct wlr_fbox source;
	struct wlr_box box;
	struct plane_style style;
};

struct virtual_planes {
	struct virtual_plane at[MAX_PLANES + 1]; // the primary, the overlays going up, the cursor
	int count;
	const uint16_t *gamma; // three ramps, applied after blending; NULL for none
};

struct wlr_backend *virtual_backend_create(struct wl_event_loop *loop);

// Plugs in a display, which is announced at once or when the backend starts. wlr_output_destroy()
// unplugs it.
struct wlr_output *virtual_display_add(
	struct wlr_backend *backend, const struct virtual_options *options, struct error *error);

bool output_is_virtual(const struct wlr_output *output);
const struct virtual_options *virtual_display_options(struct wlr_output *output);

// What the last commit put on the planes, with the cursor. It takes no locks.
struct virtual_planes virtual_display_planes(struct wlr_output *output);

// The next `count` commits that light more than the primary plane will fail, though they test well.
void virtual_display_fail_commits(struct wlr_output *output, int count);

// Sends presentation-time feedback. wlroots' helpers want to know before a commit whether a surface
// will be scanned out, and we know that only after it.
#pragma once

#include <stdbool.h>
#include <wayland-server-core.h>

struct wlr_output;
struct wlr_surface;

struct presentation {
	struct wlr_output *output;
	struct wl_array waiting;
	struct wl_listener present;
};

void presentation_init(struct presentation *presentation, struct wlr_output *output);
void presentation_finish(struct presentation *presentation);

// The surface is in the frame that has just been committed.
void presentation_add(
	struct presentation *presentation, struct wlr_surface *surface, bool zero_copy);

#pragma once

struct wlr_output;

// The planes of the CRTC that a DRM output has now.
struct display *drm_display_create(struct wlr_output *output);

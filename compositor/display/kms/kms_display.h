// The display of a DRM output: the planes of the CRTC that it has now.
#pragma once

struct wlr_output;

struct display *kms_display_create(struct wlr_output *output);

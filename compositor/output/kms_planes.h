// Asks the kernel which planes a connector's CRTC has.
#pragma once

#include "compositor/output/liftoff_hook.h"

#include <wlr/render/drm_format_set.h>

struct kms_planes {
	struct liftoff_map map;
	struct wlr_drm_format_set formats; // that the primary plane or a usable overlay takes
};

// `planes` must be zeroed, and the connector lit. The caller finishes `formats` either way.
bool kms_planes_read(struct kms_planes *planes, int fd, uint32_t connector_id);

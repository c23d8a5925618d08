// Chooses an overlay and a zpos for each layer. These are pure functions over plain structs.
#pragma once

#include "compositor/display/display_controller.h"
#include "compositor/display/kms/plane.h"

#include <wlr/util/box.h>

#define KMS_NO_PLANE (-1)

// One CRTC's view of a device's planes.
struct kms_crtc {
	const struct kms_plane *planes;
	int primary, cursor; // the two that wlroots drives; either may be KMS_NO_PLANE
	int primary_zpos, cursor_zpos; // to be set, where there is a range
	plane_set overlays; // those that it can show between the two
	plane_set underlays; // overlays that it can show beneath the primary
};

struct kms_layer {
	uint32_t format;
	uint64_t modifier;
	struct wlr_box box; // not empty
	bool scaled;
	struct plane_style style;
	const char *refusal; // in: set to leave the layer out; out: why it has no plane
	int plane, zpos; // out
};

// `index` is the CRTC's place in the device's list.
struct kms_crtc kms_crtc_describe(const struct kms_plane *planes, int count, int index);

bool kms_plane_takes(const struct kms_plane *plane, uint32_t format, uint64_t modifier);

// `layers` run from bottom to top, without the primary plane's, and are fewer than MAX_PLANES.
// Only the `available` overlays are used. If not all layers fit, the upper ones come first.
void kms_assign(
	const struct kms_crtc *crtc, plane_set available, struct kms_layer *layers, int count);

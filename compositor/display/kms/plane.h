// What a KMS plane can do, as its driver says.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <wayland-server-protocol.h>
#include <wlr/render/drm_format_set.h>

// The kernel allows no more on one device.
#define KMS_MAX_PLANES 64

// Planes of one device, one bit each, by their place in its list.
typedef uint64_t plane_set;

static inline plane_set plane_bit(int index) {
	return (plane_set)1 << index;
}

// The set must not be empty.
static inline int plane_set_first(plane_set set) {
	return __builtin_ctzll(set);
}

enum kms_zpos_kind {
	KMS_ZPOS_ABSENT,
	KMS_ZPOS_FIXED,
	KMS_ZPOS_RANGE,
};

enum kms_property {
	KMS_FB_ID,
	KMS_CRTC_ID,
	KMS_SRC_X,
	KMS_SRC_Y,
	KMS_SRC_W,
	KMS_SRC_H,
	KMS_CRTC_X,
	KMS_CRTC_Y,
	KMS_CRTC_W,
	KMS_CRTC_H,
	KMS_ZPOS,
	// These change the picture, and another session may have left any value in them.
	KMS_ALPHA,
	KMS_ROTATION,
	KMS_BLEND_MODE,
	KMS_COLOR_ENCODING,
	KMS_COLOR_RANGE,
	KMS_SCALING_FILTER,
	KMS_PROPERTY_COUNT,
};
#define KMS_FIRST_OPTIONAL KMS_ALPHA

struct kms_plane {
	uint32_t id;
	uint32_t type; // DRM_PLANE_TYPE_*
	uint32_t possible_crtcs;
	struct kms_zpos {
		enum kms_zpos_kind kind;
		int min, max;
	} zpos;
	struct wlr_drm_format_set formats;
	bool premultiplied; // it can blend as Wayland's buffers need
	bool ignores_alpha; // if its blend mode is set to `blend_none`
	bool bt709; // it can be told to convert YUV as the renderer does
	uint32_t rotations; // DRM_MODE_ROTATE_* and DRM_MODE_REFLECT_*

	uint32_t properties[KMS_PROPERTY_COUNT]; // ids; 0 for one that it lacks
	// For the enums: the value that gives the renderer's picture.
	uint64_t neutral[KMS_PROPERTY_COUNT];
	uint64_t blend_none;
};

// `modifiers` is whether the driver takes explicit ones. The plane is to be finished either way.
bool kms_plane_init(struct kms_plane *plane, int fd, uint32_t id, bool modifiers);
void kms_plane_finish(struct kms_plane *plane);

// The value of its `rotation` for a transform as in struct render_layer, or 0 if it has none.
uint32_t kms_plane_rotation(const struct kms_plane *plane, enum wl_output_transform transform);

// The kernel's name for it.
const char *kms_property_name(enum kms_property property);

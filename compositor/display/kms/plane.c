// What a KMS plane can do, as its driver says.
#include "compositor/display/kms/plane.h"

#include <drm_fourcc.h>
#include <string.h>
#include <xf86drmMode.h>

// Higher values of zpos are not used, which keeps sums of them within an int.
#define MAX_ZPOS (1 << 16)

static const struct {
	const char *name;
	const char *neutral; // for an enum: the entry that we set
} known[KMS_PROPERTY_COUNT] = {
	[KMS_FB_ID] = {"FB_ID"},
	[KMS_CRTC_ID] = {"CRTC_ID"},
	[KMS_SRC_X] = {"SRC_X"},
	[KMS_SRC_Y] = {"SRC_Y"},
	[KMS_SRC_W] = {"SRC_W"},
	[KMS_SRC_H] = {"SRC_H"},
	[KMS_CRTC_X] = {"CRTC_X"},
	[KMS_CRTC_Y] = {"CRTC_Y"},
	[KMS_CRTC_W] = {"CRTC_W"},
	[KMS_CRTC_H] = {"CRTC_H"},
	[KMS_ZPOS] = {"zpos"},
	[KMS_ALPHA] = {"alpha"},
	[KMS_ROTATION] = {"rotation"},
	[KMS_BLEND_MODE] = {"pixel blend mode", "Pre-multiplied"},
	// As renderer/gles2/yuv.c tells EGL.
	[KMS_COLOR_ENCODING] = {"COLOR_ENCODING", "ITU-R BT.709 YCbCr"},
	[KMS_COLOR_RANGE] = {"COLOR_RANGE", "YCbCr limited range"},
	[KMS_SCALING_FILTER] = {"SCALING_FILTER", "Default"},
};

const char *kms_property_name(enum kms_property property) {
	return known[property].name;
}

// KMS reflects first, and then turns anticlockwise. Half a turn is the same as both reflections.
uint32_t kms_plane_rotation(const struct kms_plane *plane, enum wl_output_transform transform) {
	bool flipped = transform & WL_OUTPUT_TRANSFORM_FLIPPED;
	unsigned quarters = (flipped ? transform : 4 - transform) % 4;
	const uint32_t ways[] = {
		DRM_MODE_ROTATE_0 << quarters | (flipped ? DRM_MODE_REFLECT_X : 0),
		DRM_MODE_ROTATE_0 << (quarters ^ 2) | DRM_MODE_REFLECT_Y |
			(flipped ? 0 : DRM_MODE_REFLECT_X),
	};
	uint32_t lacking = ~(plane->rotations | DRM_MODE_ROTATE_0);
	if (ways[0] & lacking) {
		return ways[1] & lacking ? 0 : ways[1];
	}
	return ways[0];
}

static int clamp_zpos(uint64_t value) {
	return value < MAX_ZPOS ? (int)value : MAX_ZPOS;
}

static struct kms_zpos read_zpos(const drmModePropertyRes *property, uint64_t value) {
	if (property->flags & DRM_MODE_PROP_IMMUTABLE || property->count_values != 2 ||
		property->values[0] == property->values[1]) {
		return (struct kms_zpos){KMS_ZPOS_FIXED, clamp_zpos(value), clamp_zpos(value)};
	}
	return (struct kms_zpos){
		KMS_ZPOS_RANGE, clamp_zpos(property->values[0]), clamp_zpos(property->values[1])};
}

static bool find_entry(const drmModePropertyRes *property, const char *name, uint64_t *value) {
	for (int i = 0; i < property->count_enums; i++) {
		if (strcmp(property->enums[i].name, name) == 0) {
			*value = property->enums[i].value;
			return true;
		}
	}
	return false;
}

static void read_known(struct kms_plane *plane, enum kms_property which,
	const drmModePropertyRes *property, uint64_t value) {
	bool usable =
		!known[which].neutral || find_entry(property, known[which].neutral, &plane->neutral[which]);
	plane->properties[which] = usable ? property->prop_id : 0;
	if (which == KMS_ZPOS) {
		plane->zpos = read_zpos(property, value);
	} else if (which == KMS_BLEND_MODE) {
		plane->premultiplied = usable;
		plane->ignores_alpha = find_entry(property, "None", &plane->blend_none);
		plane->properties[which] = property->prop_id;
	} else if (which == KMS_ROTATION) {
		for (int i = 0; i < property->count_enums; i++) {
			plane->rotations |= 1U << property->enums[i].value % 32;
		}
	}
}

static void read_modifiers(struct kms_plane *plane, int fd, uint32_t blob_id) {
	drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(fd, blob_id);
	drmModeFormatModifierIterator iterator = {0};
	while (blob && drmModeFormatModifierBlobIterNext(blob, &iterator)) {
		wlr_drm_format_set_add(&plane->formats, iterator.fmt, iterator.mod);
	}
	drmModeFreePropertyBlob(blob);
}

static void read_property(
	struct kms_plane *plane, int fd, uint32_t id, uint64_t value, bool modifiers) {
	drmModePropertyRes *property = drmModeGetProperty(fd, id);
	if (!property) {
		return;
	}
	if (strcmp(property->name, "type") == 0) {
		plane->type = value;
	} else if (strcmp(property->name, "IN_FORMATS") == 0 && modifiers) {
		read_modifiers(plane, fd, value);
	}
	for (int which = 0; which < KMS_PROPERTY_COUNT; which++) {
		if (strcmp(property->name, known[which].name) == 0) {
			read_known(plane, which, property, value);
		}
	}
	drmModeFreeProperty(property);
}

bool kms_plane_init(struct kms_plane *plane, int fd, uint32_t id, bool modifiers) {
	*plane = (struct kms_plane){
		.id = id,
		.premultiplied = true, // as the kernel defines it for a plane with no blend mode
	};
	drmModePlane *info = drmModeGetPlane(fd, id);
	drmModeObjectProperties *properties = drmModeObjectGetProperties(fd, id, DRM_MODE_OBJECT_PLANE);
	bool ok = info && properties;
	for (uint32_t i = 0; ok && i < properties->count_props; i++) {
		read_property(plane, fd, properties->props[i], properties->prop_values[i], modifiers);
	}
	bool lists_modifiers = plane->formats.len > 0;
	for (uint32_t i = 0; ok && i < info->count_formats; i++) {
		wlr_drm_format_set_add(&plane->formats, info->formats[i], DRM_FORMAT_MOD_INVALID);
		if (!lists_modifiers) {
			wlr_drm_format_set_add(&plane->formats, info->formats[i], DRM_FORMAT_MOD_LINEAR);
		}
	}
	plane->possible_crtcs = ok ? info->possible_crtcs : 0;
	plane->bt709 = plane->properties[KMS_COLOR_ENCODING] && plane->properties[KMS_COLOR_RANGE];
	drmModeFreeObjectProperties(properties);
	drmModeFreePlane(info);
	return ok;
}

void kms_plane_finish(struct kms_plane *plane) {
	wlr_drm_format_set_finish(&plane->formats);
}

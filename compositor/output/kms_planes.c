#include "compositor/output/kms_planes.h"

#include "util/alloc.h"

#include <drm_fourcc.h>
#include <string.h>
#include <xf86drmMode.h>

struct property {
	uint32_t id; // 0 if the plane lacks it
	uint64_t value;
};

struct crtc {
	uint32_t id;
	uint32_t bit; // in a plane's `possible_crtcs`
};

static struct crtc find_crtc(int fd, uint32_t connector_id) {
	drmModeConnector *connector = drmModeGetConnectorCurrent(fd, connector_id);
	drmModeEncoder *encoder = connector ? drmModeGetEncoder(fd, connector->encoder_id) : NULL;
	drmModeRes *resources = encoder ? drmModeGetResources(fd) : NULL;
	struct crtc crtc = {0};
	for (int i = 0; resources && i < resources->count_crtcs; i++) {
		if (resources->crtcs[i] == encoder->crtc_id) {
			crtc = (struct crtc){encoder->crtc_id, 1U << i};
		}
	}
	drmModeFreeResources(resources);
	drmModeFreeEncoder(encoder);
	drmModeFreeConnector(connector);
	return crtc;
}

static struct property find_property(int fd, uint32_t plane_id, const char *name) {
	drmModeObjectProperties *properties =
		drmModeObjectGetProperties(fd, plane_id, DRM_MODE_OBJECT_PLANE);
	struct property found = {0};
	for (uint32_t i = 0; properties && !found.id && i < properties->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(fd, properties->props[i]);
		if (property && strcmp(property->name, name) == 0) {
			found = (struct property){property->prop_id, properties->prop_values[i]};
		}
		drmModeFreeProperty(property);
	}
	drmModeFreeObjectProperties(properties);
	return found;
}

static bool is_of_type(int fd, uint32_t plane_id, uint64_t wanted) {
	struct property type = find_property(fd, plane_id, "type");
	return type.id && type.value == wanted;
}

static void add_formats(int fd, uint32_t plane_id, struct wlr_drm_format_set *formats) {
	// A buffer with an implicit modifier may or may not do; only a test can tell.
	drmModePlane *plane = drmModeGetPlane(fd, plane_id);
	for (uint32_t i = 0; plane && i < plane->count_formats; i++) {
		wlr_drm_format_set_add(formats, plane->formats[i], DRM_FORMAT_MOD_INVALID);
		wlr_drm_format_set_add(formats, plane->formats[i], DRM_FORMAT_MOD_LINEAR);
	}
	drmModeFreePlane(plane);
	uint32_t blob_id = find_property(fd, plane_id, "IN_FORMATS").value;
	drmModePropertyBlobRes *blob = blob_id ? drmModeGetPropertyBlob(fd, blob_id) : NULL;
	drmModeFormatModifierIterator iterator = {0};
	while (blob && drmModeFormatModifierBlobIterNext(blob, &iterator)) {
		wlr_drm_format_set_add(formats, iterator.fmt, iterator.mod);
	}
	drmModeFreePropertyBlob(blob);
}

static void find_own_planes(struct liftoff_map *map, int fd, struct crtc crtc) {
	drmModePlaneRes *all = drmModeGetPlaneResources(fd);
	for (uint32_t i = 0; all && i < all->count_planes && map->own.count < LENGTH(map->own.at);
		i++) {
		drmModePlane *plane = drmModeGetPlane(fd, all->planes[i]);
		bool usable = plane && plane->possible_crtcs & crtc.bit;
		bool is_primary = usable && is_of_type(fd, plane->plane_id, DRM_PLANE_TYPE_PRIMARY);
		if (usable) {
			map->own.at[map->own.count++] = plane->plane_id;
		}
		// The one that is lit now, if a driver offers several.
		if (is_primary && (plane->crtc_id == crtc.id || !map->primary)) {
			map->primary = plane->plane_id;
		}
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(all);
}

bool kms_planes_read(struct kms_planes *planes, int fd, uint32_t connector_id) {
	struct liftoff_map *map = &planes->map;
	find_own_planes(map, fd, find_crtc(fd, connector_id));
	if (!map->primary) {
		return false;
	}
	map->fb_property = find_property(fd, map->primary, "FB_ID").id;
	add_formats(fd, map->primary, &planes->formats);
	// libliftoff never changes a plane's zpos, so the present order is the one that counts.
	struct property lowest = find_property(fd, map->primary, "zpos");
	for (size_t i = 0; i < map->own.count; i++) {
		uint32_t id = map->own.at[i];
		struct property zpos = find_property(fd, id, "zpos");
		bool beneath =
			zpos.value < lowest.value || (zpos.value == lowest.value && id < map->primary);
		if (is_of_type(fd, id, DRM_PLANE_TYPE_OVERLAY) && !beneath) {
			map->overlays.at[map->overlays.count++] = id;
			add_formats(fd, id, &planes->formats);
		}
	}
	return true;
}

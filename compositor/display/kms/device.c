// One graphics card's CRTCs and planes, and who may use which overlay.
#include "compositor/display/kms/device.h"

#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/backend.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

static void handle_backend_destroy(struct wl_listener *listener, void *data) {
	struct kms_device *device = wl_container_of(listener, device, backend_destroy);
	listener_remove(&device->backend_destroy);
	for (int i = 0; i < device->plane_count; i++) {
		kms_plane_finish(&device->planes[i]);
	}
	free(device);
}

static void read_crtcs(struct kms_device *device) {
	drmModeRes *resources = drmModeGetResources(device->fd);
	for (int i = 0; resources && i < resources->count_crtcs && i < KMS_MAX_CRTCS; i++) {
		device->crtcs[device->crtc_count++] = resources->crtcs[i];
	}
	drmModeFreeResources(resources);
}

static void read_planes(struct kms_device *device) {
	drmModePlaneRes *resources = drmModeGetPlaneResources(device->fd);
	device->atomic = resources && resources->count_planes > 0;
	for (uint32_t i = 0; resources && i < resources->count_planes && i < KMS_MAX_PLANES; i++) {
		struct kms_plane *plane = &device->planes[device->plane_count++];
		// The kernel shows FB_ID only to a client that has asked for atomic commits.
		device->atomic &=
			kms_plane_init(plane, device->fd, resources->planes[i], device->modifiers) &&
			plane->properties[KMS_FB_ID];
	}
	drmModeFreePlaneResources(resources);
}

// vkms accepted rotations, and blended them wrongly, until some time before it learned YUV.
static void apply_quirks(struct kms_device *device) {
	drmVersion *version = drmGetVersion(device->fd);
	for (int i = 0; version && strcmp(version->name, "vkms") == 0 && i < device->plane_count; i++) {
		device->planes[i].rotations *= device->planes[i].bt709;
	}
	drmFreeVersion(version);
}

struct kms_device *kms_device_of(struct wlr_backend *backend) {
	struct wl_listener *listener = wl_signal_get(&backend->events.destroy, handle_backend_destroy);
	struct kms_device *device = NULL;
	if (listener) {
		return wl_container_of(listener, device, backend_destroy);
	}
	device = xcalloc(1, sizeof(*device));
	device->fd = wlr_backend_get_drm_fd(backend);
	uint64_t modifiers = 0;
	device->modifiers =
		drmGetCap(device->fd, DRM_CAP_ADDFB2_MODIFIERS, &modifiers) == 0 && modifiers;
	read_crtcs(device);
	read_planes(device);
	apply_quirks(device);
	wl_signal_init(&device->events.shared);
	listener_add(&device->backend_destroy, &backend->events.destroy, handle_backend_destroy);
	return device;
}

int kms_device_find_crtc(const struct kms_device *device, uint32_t connector_id) {
	drmModeConnector *connector = drmModeGetConnectorCurrent(device->fd, connector_id);
	drmModeEncoder *encoder =
		connector ? drmModeGetEncoder(device->fd, connector->encoder_id) : NULL;
	int found = -1;
	for (int i = 0; encoder && i < device->crtc_count; i++) {
		found = device->crtcs[i] == encoder->crtc_id ? i : found;
	}
	drmModeFreeEncoder(encoder);
	drmModeFreeConnector(connector);
	return found;
}

void kms_device_clear_strays(const struct kms_device *device) {
	plane_set held = 0;
	for (size_t i = 0; i < device->claim_count; i++) {
		held |= device->claims[i]->held;
	}
	for (int i = 0; i < device->plane_count; i++) {
		const struct kms_plane *plane = &device->planes[i];
		drmModePlane *state = plane->type == DRM_PLANE_TYPE_OVERLAY && !(held & plane_bit(i))
			? drmModeGetPlane(device->fd, plane->id)
			: NULL;
		if (state && state->fb_id) {
			drmModeSetPlane(device->fd, plane->id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
		}
		drmModeFreePlane(state);
	}
}

void kms_device_add_claim(struct kms_device *device, struct kms_claim *claim) {
	device->claims[device->claim_count++] = claim;
	kms_device_share(device);
}

void kms_device_remove_claim(struct kms_device *device, struct kms_claim *claim) {
	size_t kept = 0;
	for (size_t i = 0; i < device->claim_count; i++) {
		if (device->claims[i] != claim) {
			device->claims[kept++] = device->claims[i];
		}
	}
	device->claim_count = kept;
	kms_device_share(device);
}

void kms_device_share(struct kms_device *device) {
	kms_share(device->claims, device->claim_count);
	wl_signal_emit_mutable(&device->events.shared, NULL);
}

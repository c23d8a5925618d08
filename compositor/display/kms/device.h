// One graphics card's CRTCs and planes, and who may use which overlay.
#pragma once

#include "compositor/display/kms/plane.h"
#include "compositor/display/kms/plane_sharing.h"

#include <wayland-server-core.h>

#define KMS_MAX_CRTCS 32

struct wlr_backend;

struct kms_device {
	int fd;
	bool atomic; // wlroots drives it with atomic commits
	bool modifiers; // it takes explicit ones
	uint32_t crtcs[KMS_MAX_CRTCS]; // ids
	int crtc_count;
	struct kms_plane planes[KMS_MAX_PLANES];
	int plane_count;

	struct {
		struct wl_signal shared; // a claim's `available` may have changed
	} events;

	// private
	struct kms_claim *claims[KMS_MAX_CRTCS];
	size_t claim_count;
	struct wl_listener backend_destroy;
};

// For a DRM backend. It is read at the first call, and lasts as long as the backend.
struct kms_device *kms_device_of(struct wlr_backend *backend);

// The place in `crtcs` of the one that lights a connector, or -1.
int kms_device_find_crtc(const struct kms_device *device, uint32_t connector_id);

// Turns off the overlays that an earlier session has left lit.
void kms_device_clear_strays(const struct kms_device *device);

// There may be one claim for each CRTC.
void kms_device_add_claim(struct kms_device *device, struct kms_claim *claim);
void kms_device_remove_claim(struct kms_device *device, struct kms_claim *claim);
// Call when a claim has changed.
void kms_device_share(struct kms_device *device);

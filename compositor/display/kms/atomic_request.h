// Turns a state's layers into plane properties.
#pragma once

#include "compositor/display/kms/commit_hook.h"
#include "compositor/display/kms/plane_assignment.h"

struct kms_framebuffers;
struct wlr_output_state;

// The overlays of one frame, from bottom to top.
struct kms_frame {
	struct kms_layer layers[MAX_PLANES];
	struct kms_source {
		struct wlr_buffer *buffer; // not locked
		uint32_t framebuffer;
		struct wlr_fbox crop;
	} sources[MAX_PLANES];
	int count;
};

// Reads the layers that have a buffer, which must come first. Some may be refused already.
void kms_frame_init(struct kms_frame *frame, const struct wlr_output_state *state,
	struct kms_framebuffers *framebuffers);

// The planes of the layers that have one.
plane_set kms_frame_planes(const struct kms_frame *frame);

// Lights those of the frame's planes that are `shown`, and turns off the rest of `lit`.
void kms_request_init(struct kms_request *request, const struct kms_crtc *crtc, uint32_t crtc_id,
	const struct kms_frame *frame, plane_set shown, plane_set lit);

// Turns a state's layers into plane properties.
#include "compositor/display/kms/atomic_request.h"

#include "compositor/display/kms/framebuffer.h"
#include "util/buffer.h"
#include "util/region.h"

#include <math.h>
#include <wlr/types/wlr_output_layer.h>

// Rockchip's VOP2 accepts a smaller plane, and then does not show it.
#define SMALLEST_SIDE 4

static void read_layer(struct kms_layer *layer, struct kms_source *source,
	const struct wlr_output_layer_state *state, struct kms_framebuffers *framebuffers) {
	struct wlr_buffer *buffer = state->buffer;
	struct buffer_format format = buffer_get_format(buffer);
	struct wlr_fbox crop = state->src_box;
	const struct plane_style *style = state->layer->data;
	*source = (struct kms_source){buffer, kms_framebuffer_for(framebuffers, buffer), crop};
	*layer = (struct kms_layer){
		.format = format.format,
		.modifier = format.modifier,
		.box = state->dst_box,
		.scaled = box_is_scaled(&crop, style->transform, &state->dst_box),
		.style = *style,
	};
	if (!source->framebuffer) {
		layer->refusal = "the driver makes no framebuffer of its buffer";
	} else if (fmin(crop.width, crop.height) < SMALLEST_SIDE ||
		min_int(layer->box.width, layer->box.height) < SMALLEST_SIDE) {
		layer->refusal = "it is too thin to trust to a plane";
	} else if (!layer->scaled && (crop.x != floor(crop.x) || crop.y != floor(crop.y))) {
		// Drivers drop the fraction without a word, where the renderer interpolates.
		layer->refusal = "its crop begins between two pixels";
	}
}

void kms_frame_init(struct kms_frame *frame, const struct wlr_output_state *state,
	struct kms_framebuffers *framebuffers) {
	frame->count = 0;
	for (size_t i = 0; i < state->layers_len && state->layers[i].buffer; i++) {
		read_layer(&frame->layers[i], &frame->sources[i], &state->layers[i], framebuffers);
		frame->count++;
	}
}

plane_set kms_frame_planes(const struct kms_frame *frame) {
	plane_set planes = 0;
	for (int i = 0; i < frame->count; i++) {
		planes |= frame->layers[i].refusal ? 0 : plane_bit(frame->layers[i].plane);
	}
	return planes;
}

static void set(struct kms_request *request, const struct kms_plane *plane,
	enum kms_property property, uint64_t value) {
	if (plane->properties[property]) {
		request->settings[request->count++] =
			(struct kms_setting){plane->id, plane->properties[property], value};
	}
}

static void set_zpos(struct kms_request *request, const struct kms_plane *plane, int zpos) {
	if (plane->zpos.kind == KMS_ZPOS_RANGE) {
		set(request, plane, KMS_ZPOS, zpos);
	}
}

// To 16.16 fixed point. Rounding down keeps a crop within its buffer.
static uint64_t to_fixed(double value) {
	return (uint64_t)(value * 65536);
}

static void set_style(
	struct kms_request *request, const struct kms_plane *plane, const struct plane_style *style) {
	set(request, plane, KMS_ALPHA, lroundf((1 - style->transparency) * UINT16_MAX));
	set(request, plane, KMS_ROTATION, kms_plane_rotation(plane, style->transform));
	if (style->opaque && plane->ignores_alpha) {
		set(request, plane, KMS_BLEND_MODE, plane->blend_none);
	} else if (plane->premultiplied) {
		set(request, plane, KMS_BLEND_MODE, plane->neutral[KMS_BLEND_MODE]);
	}
	for (int property = KMS_COLOR_ENCODING; property < KMS_PROPERTY_COUNT; property++) {
		set(request, plane, property, plane->neutral[property]);
	}
}

static void light(struct kms_request *request, const struct kms_plane *plane, uint32_t crtc_id,
	const struct kms_layer *layer, const struct kms_source *source) {
	set(request, plane, KMS_FB_ID, source->framebuffer);
	set(request, plane, KMS_CRTC_ID, crtc_id);
	set(request, plane, KMS_SRC_X, to_fixed(source->crop.x));
	set(request, plane, KMS_SRC_Y, to_fixed(source->crop.y));
	set(request, plane, KMS_SRC_W, to_fixed(source->crop.width));
	set(request, plane, KMS_SRC_H, to_fixed(source->crop.height));
	set(request, plane, KMS_CRTC_X, layer->box.x);
	set(request, plane, KMS_CRTC_Y, layer->box.y);
	set(request, plane, KMS_CRTC_W, layer->box.width);
	set(request, plane, KMS_CRTC_H, layer->box.height);
	set_zpos(request, plane, layer->zpos);
	set_style(request, plane, &layer->style);
}

void kms_request_init(struct kms_request *request, const struct kms_crtc *crtc, uint32_t crtc_id,
	const struct kms_frame *frame, plane_set shown, plane_set lit) {
	request->count = 0;
	for (int i = 0; i < frame->count; i++) {
		const struct kms_layer *layer = &frame->layers[i];
		if (!layer->refusal && shown & plane_bit(layer->plane)) {
			light(request, &crtc->planes[layer->plane], crtc_id, layer, &frame->sources[i]);
		}
	}
	// By default these two may lie anywhere among the overlays: msm gives every plane the same
	// zpos.
	if (shown) {
		set_zpos(request, &crtc->planes[crtc->primary], crtc->primary_zpos);
	}
	if (shown && frame->layers[0].style.underlay) {
		set_style(request, &crtc->planes[crtc->primary], &(struct plane_style){0});
	}
	if (shown && crtc->cursor != KMS_NO_PLANE) {
		set_zpos(request, &crtc->planes[crtc->cursor], crtc->cursor_zpos);
	}
	for (plane_set dark = lit & ~shown; dark; dark &= dark - 1) {
		set(request, &crtc->planes[plane_set_first(dark)], KMS_FB_ID, 0);
		set(request, &crtc->planes[plane_set_first(dark)], KMS_CRTC_ID, 0);
	}
}

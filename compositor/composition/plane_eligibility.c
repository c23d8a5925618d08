// Whether one layer could have a plane, whatever the others do.
#include "compositor/composition/plane_eligibility.h"

#include "compositor/composition/busy_layers.h"
#include "compositor/composition/layer_list.h"
#include "compositor/composition/plane_validator.h"
#include "compositor/composition/scene_attributes.h"
#include "util/buffer.h"
#include "util/region.h"

#include <wlr/types/wlr_output.h>

// A colour that changes more often than this a second is cheaper to draw than to fill buffers with.
#define MAX_FILL_RATE 8
// A client cannot make us keep copies of more than this many times the output.
#define MAX_COPY_SIZE 4

// Players put a black surface behind their video, and it shows in the corners alone.
static bool is_backing_for_video(const struct layer_list *list, const struct layer *layer) {
	const struct layer *next =
		layer->index + 1 < list->count ? list->stack[layer->index + 1] : NULL;
	return next && next->video && next->attrs == layer->attrs &&
		wlr_box_equal(&next->draw.box, &layer->draw.box);
}

static bool is_worth_a_hole(const struct plan_input *input, const struct layer *layer, bool busy) {
	bool mostly_opaque = busy && 2 * region_area(&layer->draw.opaque) >= box_area(&layer->draw.box);
	return (layer->video || mostly_opaque) && !is_backing_for_video(input->list, layer);
}

// Why no buffer at all would get the layer a plane.
static enum reason reason_in_looks(
	const struct layer *layer, const struct plane_features *features, bool ignore_corners) {
	const struct render_layer *draw = &layer->draw;
	if (!layer->attrs) {
		return layer->kind == LAYER_CURSOR ? REASON_CURSOR : REASON_GAMMA;
	}
	if (layer->attrs->no_planes) {
		return REASON_DISABLED;
	}
	if (draw->blur_radius || layer->on_pane) {
		return REASON_BLUR;
	}
	if (layer_is_rounded(layer) && !ignore_corners) {
		return REASON_ROUNDED;
	}
	if (!draw->image) {
		return REASON_SOLID;
	}
	if (draw->opacity < 1 && !features->opacity) {
		return REASON_OPACITY;
	}
	return !draw->transform || features->transforms & 1 << draw->transform ? REASON_NONE
																		   : REASON_TRANSFORM;
}

// To draw shared memory, pixman copies what a buffer has missed, just as we would. A GPU has one
// texture, which needs only the last frame's damage.
static bool is_worth_copying(
	const struct plan_input *input, const struct layer *layer, struct wlr_buffer *buffer) {
	const struct wlr_output *output = input->list->output;
	struct buffer_format format = buffer_get_format(buffer);
	return input->display->features.shm_copies && !format.dmabuf &&
		format_without_alpha(format.format) == DRM_FORMAT_XRGB8888 &&
		(int64_t)buffer->width * buffer->height <=
		(int64_t)MAX_COPY_SIZE * output->width * output->height &&
		(!input->on_gpu || busy_layers_repeats(input->busy, layer));
}

// If so, what lies around its hole is never drawn from its buffer.
static bool is_opaque_throughout(const struct layer *layer) {
	pixman_region32_t covered;
	layer_uncut_opaque(layer, &covered);
	bool all = region_covers(&covered, layer->draw.box);
	pixman_region32_fini(&covered);
	return all;
}

static bool can_fill(
	const struct plan_input *input, const struct layer *layer, enum reason reason, double traffic) {
	uint32_t color = 0;
	bool excused = reason == REASON_SOLID || reason == REASON_BUFFER || reason == REASON_OPACITY ||
		reason == REASON_TRANSFORM;
	return excused && input->display->features.solids && !layer_is_rounded(layer) &&
		traffic <= MAX_FILL_RATE * (double)box_area(&layer->draw.box) &&
		layer_get_color(layer, &color) && !validator_refuses(input->validator, layer);
}

struct eligibility eligibility_of(
	const struct plan_input *input, const struct layer *layer, double traffic) {
	bool busy = busy_layers_has(input->busy, layer);
	struct eligibility result = {.worth_a_hole = is_worth_a_hole(input, layer, busy)};
	result.reason = reason_in_looks(layer, &input->display->features, result.worth_a_hole);
	struct wlr_buffer *buffer = layer_buffer(layer);
	if (!result.reason && !(buffer && display_can_show(input->display, buffer))) {
		if (buffer && busy && is_worth_copying(input, layer, buffer)) {
			result.source = SOURCE_COPY;
			// To draw the shadow, a GPU would need all the damage uploaded as well.
			result.worth_a_hole &= !input->on_gpu || is_opaque_throughout(layer);
		} else {
			result.reason = REASON_BUFFER;
		}
	}
	if (!result.reason && validator_refuses(input->validator, layer)) {
		result.reason = REASON_REJECTED;
	} else if (can_fill(input, layer, result.reason, traffic)) {
		result.source = SOURCE_FILL;
	}
	return result;
}

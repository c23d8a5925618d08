// One surface, colour or cursor on one output, as the scene has it.
#include "compositor/composition/layer.h"

#include "compositor/composition/scene_attributes.h"
#include "util/region.h"

const char *layer_name(const struct layer *layer) {
	if (!layer->attrs) {
		return layer->kind == LAYER_CURSOR ? "cursor" : "dimmer";
	}
	return layer->attrs->name ? layer->attrs->name : "";
}

struct wlr_buffer *layer_buffer(const struct layer *layer) {
	return layer->draw.image ? layer->draw.image->buffer : NULL;
}

bool layer_is_scaled(const struct layer *layer) {
	const struct render_layer *draw = &layer->draw;
	return draw->source.width != draw->box.width || draw->source.height != draw->box.height;
}

int64_t layer_changed_pixels(const struct layer *layer) {
	return layer->changed ? box_area(&layer->draw.box) : region_area(&layer->damage);
}

// A plan, laid out as the planes that it asks of the display.
#include "compositor/composition/plane_config.h"

#include "compositor/composition/layer_list.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/format_name.h"
#include "util/number.h"
#include "util/region.h"

#include <wlr/types/wlr_output.h>

// An overlaid target is cropped to its layers, to save bandwidth. Cropping on a grid keeps the
// layout steady while they move a little.
#define CROP_GRID 64

static struct wlr_box whole(const struct wlr_output *output) {
	return (struct wlr_box){0, 0, output->width, output->height};
}

bool plane_config_fits_primary(
	const struct layer *layer, enum plane_source source, struct display *display) {
	struct wlr_buffer *buffer = layer_buffer(layer);
	struct wlr_box output = whole(layer->list->output);
	uint32_t color = 0;
	if (source == SOURCE_FILL) {
		return wlr_box_equal(&layer->draw.box, &output) && layer_get_color(layer, &color) &&
			color >> 24 == 0xff;
	}
	if (!buffer || !layer_is_pixel_for_pixel(layer) ||
		!region_covers(&layer->draw.opaque, output)) {
		return false;
	}
	return source == SOURCE_COPY ||
		(buffer->width == output.width && buffer->height == output.height &&
			display_fits_primary(display, buffer));
}

void plane_set_buffer(struct plane *plane, struct wlr_buffer *buffer) {
	struct buffer_format format = buffer_get_format(buffer);
	plane->buffer = buffer;
	plane->layout.format = format.format;
	plane->layout.modifier = format.modifier;
	plane->layout.width = buffer->width;
	plane->layout.height = buffer->height;
}

static void add_own(struct plane_config *config, uint64_t id, struct wlr_box box) {
	config->planes[config->count++] = (struct plane){
		.layout = {.id = id, .source = {box.x, box.y, box.width, box.height}, .box = box},
	};
}

// Leaves a window's own shadow off its plane. Where it is scaled, that would move the filter's
// edge.
static void crop_to_body(struct plane_layout *layout, const struct layer *layer) {
	const struct render_layer *draw = &layer->draw;
	pixman_region32_t opaque;
	layer_uncut_opaque(layer, &opaque);
	struct wlr_box body = box_clip(region_extents(&opaque), draw->box);
	pixman_region32_fini(&opaque);
	if (layer_is_pixel_for_pixel(layer) && !wlr_box_empty(&body)) {
		layout->source = (struct wlr_fbox){draw->source.x + body.x - draw->box.x,
			draw->source.y + body.y - draw->box.y, body.width, body.height};
		layout->box = body;
	}
}

static void add_layer(
	struct plane_config *config, const struct layer *layer, const struct layer_plan *planned) {
	const struct render_layer *draw = &layer->draw;
	struct plane *plane = &config->planes[config->count++];
	*plane = (struct plane){
		.layout = {.id = layer->id, .source = draw->source, .box = draw->box},
		.layer = layer,
		.damage = &layer->buffer_damage,
	};
	if (planned->source != SOURCE_FILL) {
		plane->layout.style = (struct plane_style){
			.transparency = 1 - draw->opacity,
			.transform = draw->transform,
			.opaque = planned->hole || region_covers(&draw->opaque, draw->box),
			.underlay = planned->hole == HOLE_UNDERLAY,
		};
	}
	if (planned->hole) {
		crop_to_body(&plane->layout, layer);
	}
	if (planned->source == SOURCE_OWN) {
		plane_set_buffer(plane, layer_buffer(layer));
	}
}

// What must come before the lowest layer below the target.
static void add_base(struct plane_config *config, const struct layer *layer,
	const struct layer_plan *planned, struct display *display) {
	config->target_kind = planned->hole > HOLE_OVERLAY ? TARGET_HOLED : TARGET_CLEAR;
	if (planned->hole == HOLE_UNDERLAY) {
		config->target = 0;
		add_own(config, PLANE_ID_TARGET, whole(display->output));
	} else if (planned->hole != HOLE_PRIMARY &&
		!plane_config_fits_primary(layer, planned->source, display)) {
		add_own(config, PLANE_ID_BLANK, whole(display->output));
	}
}

static void add_layers(struct plane_config *config, const struct layer_list *list,
	const struct frame_plan *plan, struct display *display, enum place place) {
	for (size_t i = 0; i < list->count; i++) {
		const struct layer_plan *planned = frame_plan_for(plan, list->stack[i]);
		if (planned->place != place) {
			continue;
		}
		if (config->count == 0) {
			add_base(config, list->stack[i], planned, display);
		}
		add_layer(config, list->stack[i], planned);
	}
}

// Empty if there is no client layer and no hole.
static struct wlr_box target_crop(const struct layer_list *list, const struct frame_plan *plan) {
	pixman_box32_t bounds = {list->output->width, list->output->height, 0, 0};
	for (size_t i = 0; i < list->count; i++) {
		const struct layer_plan *planned = frame_plan_for(plan, list->stack[i]);
		if (planned->place == PLACE_TARGET || planned->presence == PRESENCE_HOLE) {
			pixman_box32_t rect = box_to_rect(&list->stack[i]->draw.box);
			bounds.x1 = min_int(bounds.x1, rect.x1 & -CROP_GRID);
			bounds.y1 = min_int(bounds.y1, rect.y1 & -CROP_GRID);
			bounds.x2 = max_int(bounds.x2, (rect.x2 + CROP_GRID - 1) & -CROP_GRID);
			bounds.y2 = max_int(bounds.y2, (rect.y2 + CROP_GRID - 1) & -CROP_GRID);
		}
	}
	return box_clip(box_from_rect(&bounds), whole(list->output));
}

void plane_config_build(struct plane_config *config, const struct layer_list *list,
	const struct frame_plan *plan, struct display *display) {
	config->count = 0;
	config->target = -1;
	config->target_kind = TARGET_OPAQUE;
	add_layers(config, list, plan, display, PLACE_BELOW);
	struct wlr_box crop = target_crop(list, plan);
	if (config->target < 0 && !wlr_box_empty(&crop)) {
		config->target = config->count;
		add_own(config, PLANE_ID_TARGET,
			config->target_kind == TARGET_CLEAR ? crop : whole(list->output));
	} else if (config->count == 0) {
		add_own(config, PLANE_ID_BLANK, whole(list->output));
	}
	add_layers(config, list, plan, display, PLACE_ABOVE);
}

bool plane_config_is_flat(const struct plane_config *config) {
	return config->count == 1 && !config->planes[0].layer;
}

char *plane_describe(const struct plane *plane) {
	const struct plane_layout *layout = &plane->layout;
	const char *own = layout->id == PLANE_ID_TARGET ? "the client target" : "the blank buffer";
	return xformat("%.40s, %s %s %gx%g at %d,%d %dx%d",
		plane->layer ? layer_name(plane->layer) : own, format_name(layout->format).text,
		modifier_name(layout->modifier).text, layout->source.width, layout->source.height,
		layout->box.x, layout->box.y, layout->box.width, layout->box.height);
}

bool plane_layout_equal(const struct plane_layout *a, const struct plane_layout *b) {
	return a->id == b->id && a->format == b->format && a->modifier == b->modifier &&
		a->width == b->width && a->height == b->height && wlr_fbox_equal(&a->source, &b->source) &&
		wlr_box_equal(&a->box, &b->box) && a->style.transparency == b->style.transparency &&
		a->style.transform == b->style.transform && a->style.opaque == b->style.opaque &&
		a->style.underlay == b->style.underlay;
}

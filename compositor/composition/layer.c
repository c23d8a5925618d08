#include "compositor/composition/layer.h"

#include "compositor/composition/content.h"
#include "compositor/composition/layer_list.h"
#include "compositor/composition/role.h"
#include "util/alloc.h"
#include "util/region.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>

static void handle_node_destroy(struct wlr_addon *addon) {
	struct layer *layer = wl_container_of(addon, layer, addon);
	layer_destroy(layer);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_layer",
	.destroy = handle_node_destroy,
};

struct layer *layer_find(struct layer_list *list, struct wlr_scene_node *node) {
	struct wlr_addon *addon = wlr_addon_find(&node->addons, list, &addon_interface);
	struct layer *layer = NULL;
	return addon ? wl_container_of(addon, layer, addon) : NULL;
}

struct layer *layer_for_node(struct layer_list *list, struct wlr_scene_node *node,
	enum layer_kind kind, struct content *content) {
	struct layer *layer = node ? layer_find(list, node) : NULL;
	if (layer) {
		return layer;
	}
	layer = xcalloc(1, sizeof(*layer));
	layer->id = ++list->last_id;
	layer->kind = kind;
	layer->list = list;
	layer->node = node;
	image_init(&layer->picture);
	layer->changed = true;
	layer->reason = REASON_NO_PLANE;
	wl_list_insert(&list->all, &layer->link);
	pixman_region32_init(&layer->draw.opaque);
	pixman_region32_init(&layer->draw.blur_area);
	pixman_region32_init(&layer->buffer_damage);
	pixman_region32_init(&layer->damage);
	if (node) {
		wlr_addon_init(&layer->addon, &node->addons, list, &addon_interface);
	}
	if (content) {
		layer->content = content;
		layer->draw.image = &content->image;
		wl_list_insert(content->layers.prev, &layer->content_link);
		wlr_surface_send_enter(content->surface, list->output);
	}
	return layer;
}

void layer_destroy(struct layer *layer) {
	if (!layer) {
		return;
	}
	layer_list_forget(layer->list, layer);
	if (layer->content) {
		wl_list_remove(&layer->content_link);
		wlr_surface_send_leave(layer->content->surface, layer->list->output);
	}
	if (layer->addon.impl) {
		wlr_addon_finish(&layer->addon);
	}
	backdrop_destroy(layer->draw.backdrop);
	image_finish(&layer->picture);
	pixman_region32_fini(&layer->draw.opaque);
	pixman_region32_fini(&layer->draw.blur_area);
	pixman_region32_fini(&layer->buffer_damage);
	pixman_region32_fini(&layer->damage);
	wl_list_remove(&layer->link);
	free(layer);
}

const char *layer_name(const struct layer *layer) {
	if (!layer->role) {
		return layer->kind == LAYER_CURSOR ? "cursor" : "dimmer";
	}
	return layer->role->name ? layer->role->name : "";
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

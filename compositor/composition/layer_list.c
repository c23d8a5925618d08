// One output's stack of layers, and what has changed in it since the last frame.
#include "compositor/composition/layer_list.h"

#include "compositor/composition/surface_content.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>

void layer_list_init(struct layer_list *list, struct wlr_output *output) {
	*list = (struct layer_list){.output = output};
	wl_list_init(&list->all);
}

void layer_list_clear(struct layer_list *list) {
	struct layer *layer, *next;
	wl_list_for_each_safe(layer, next, &list->all, link) {
		layer_destroy(layer);
	}
}

void layer_list_finish(struct layer_list *list) {
	layer_list_clear(list);
	wl_array_release(&list->free_slots);
	free((void *)list->stack);
	free((void *)list->found);
}

static size_t take_slot(struct layer_list *list) {
	if (!list->free_slots.size) {
		return list->slot_count++;
	}
	list->free_slots.size -= sizeof(size_t);
	return ((size_t *)list->free_slots.data)[list->free_slots.size / sizeof(size_t)];
}

static void forget(struct layer_list *list, struct layer *layer) {
	list->reshaped = true;
	*(size_t *)allocated(wl_array_add(&list->free_slots, sizeof(size_t))) = layer->slot;
	if (layer->listed) {
		list->stack[layer->index] = NULL;
	}
	if (layer == list->cursor) {
		list->cursor = NULL;
	}
	if (layer == list->dimmer) {
		list->dimmer = NULL;
	}
}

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
	layer->slot = take_slot(list);
	layer->kind = kind;
	layer->list = list;
	layer->node = node;
	image_init(&layer->picture);
	layer->changed = true;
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
	forget(layer->list, layer);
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

static void settle(struct layer *layer) {
	if (layer->committed) {
		pixman_region32_clear(&layer->buffer_damage);
		pixman_region32_clear(&layer->damage);
	}
	layer->changed = layer->committed = false;
}

void layer_list_settle(struct layer_list *list) {
	if (list->span.end - list->span.first < list->count && !list->reshaped) {
		for (size_t i = list->span.first; i < list->span.end; i++) {
			settle(list->stack[i]);
		}
	} else {
		struct layer *layer;
		wl_list_for_each(layer, &list->all, link) {
			settle(layer);
		}
	}
	list->restacked = list->moved = list->damaged = list->committed = false;
}

#include "compositor/composition/layer_list.h"

#include "util/alloc.h"

#include <stdlib.h>

void layer_list_init(struct layer_list *list, struct wlr_output *output) {
	*list = (struct layer_list){.output = output};
	wl_list_init(&list->all);
	wl_array_init(&list->vanished);
}

void layer_list_clear(struct layer_list *list) {
	struct layer *layer, *next;
	wl_list_for_each_safe(layer, next, &list->all, link) {
		layer_destroy(layer);
	}
}

void layer_list_finish(struct layer_list *list) {
	layer_list_clear(list);
	wl_array_release(&list->vanished);
	free((void *)list->stack);
	free((void *)list->found);
}

void layer_list_vacate(struct layer_list *list, struct layer *layer) {
	if (layer->drawn.present) {
		*(struct drawn *)allocated(wl_array_add(&list->vanished, sizeof(struct drawn))) =
			layer->drawn;
		layer->drawn.present = false;
	}
}

void layer_list_forget(struct layer_list *list, struct layer *layer) {
	list->reshaped = true;
	list->lone = NULL;
	if (layer->listed) {
		list->stack[layer->index] = NULL;
	}
	layer_list_vacate(list, layer);
	if (layer == list->cursor) {
		list->cursor = NULL;
	}
	if (layer == list->dimmer) {
		list->dimmer = NULL;
	}
}

static void settle(struct layer *layer) {
	if (layer->committed) {
		pixman_region32_clear(&layer->buffer_damage);
		pixman_region32_clear(&layer->damage);
	}
	layer->changed = layer->committed = false;
}

void layer_list_settle(struct layer_list *list) {
	if (list->lone) {
		settle(list->lone);
	} else {
		struct layer *layer;
		wl_list_for_each(layer, &list->all, link) {
			settle(layer);
		}
	}
	list->lone = NULL;
	list->plan_kept = false;
	list->restacked = list->moved = list->damaged = list->committed = false;
}

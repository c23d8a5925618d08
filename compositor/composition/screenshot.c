// Draws an output's layers into memory, with no planes.
#include "compositor/composition/screenshot.h"

#include "compositor/composition/composer.h"
#include "compositor/composition/node_to_layer.h"
#include "renderer/readback.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/render/allocator.h>
#include <wlr/render/swapchain.h>
#include <wlr/types/wlr_output.h>

#define PROTECTED_COLOR 0xff303030

// In place of a protected layer. It keeps the layer's corners, and hides at least as much.
static struct render_layer plain_box(const struct render_layer *draw) {
	struct render_layer box = {.box = draw->box, .opacity = 1, .shape = draw->shape};
	render_color(PROTECTED_COLOR, box.color);
	pixman_region32_init(&box.opaque);
	pixman_region32_init(&box.blur_area);
	return box;
}

// The copies share their regions with the layers.
static size_t copy_layers(const struct layer_list *list, bool any_cursor,
	struct render_layer *copies, struct image *cursor_image) {
	size_t count = 0;
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		if (layer && layer != list->cursor) {
			copies[count] = layer->no_capture ? plain_box(&layer->draw) : layer->draw;
			copies[count].backdrop = copies[count].blur_radius ? backdrop_create() : NULL;
			count++;
		}
	}
	struct wlr_output_cursor *cursor;
	wl_list_for_each(cursor, &list->output->cursors, link) {
		if ((any_cursor || cursor != list->output->hardware_cursor) &&
			describe_cursor(cursor, cursor_image, &copies[count])) {
			pixman_region32_init(&copies[count].opaque);
			return count + 1;
		}
	}
	return count;
}

bool snapshot_draw(struct composer *composer, struct wlr_buffer *buffer, bool any_cursor) {
	struct render_layer *copies = xcalloc(composer->list.count + 1, sizeof(*copies));
	struct image cursor_image;
	size_t count = copy_layers(&composer->list, any_cursor, copies, &cursor_image);
	const struct render_layer **layers =
		(const struct render_layer **)xcalloc(count, sizeof(struct render_layer *));
	for (size_t i = 0; i < count; i++) {
		layers[i] = &copies[i];
	}
	pixman_region32_t all;
	pixman_region32_init_rect(&all, 0, 0, buffer->width, buffer->height);
	struct render_pass pass = {.target = buffer, .damage = &all, .layers = layers, .count = count};
	memcpy(pass.background, composer->target.style.background, sizeof(pass.background));
	bool ok = renderer_draw(composer->target.renderer, &pass);
	pixman_region32_fini(&all);
	for (size_t i = 0; i < count; i++) {
		backdrop_destroy(copies[i].backdrop);
	}
	free((void *)layers);
	free(copies);
	return ok;
}

bool snapshot_take(struct composer *composer, struct picture *picture) {
	struct wlr_output *output = composer->list.output;
	struct wlr_buffer *buffer = output->swapchain
		? wlr_allocator_create_buffer(
			  output->allocator, output->width, output->height, &output->swapchain->format)
		: NULL;
	bool ok = buffer && snapshot_draw(composer, buffer, true) &&
		readback(output->renderer, buffer, picture);
	wlr_buffer_drop(buffer);
	return ok;
}

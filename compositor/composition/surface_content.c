// What a surface shows.
#include "compositor/composition/surface_content.h"

#include "compositor/composition/layer_list.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/listener.h"
#include "util/region.h"

#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_content_type_v1.h>
#include <wlr/types/wlr_fractional_scale_v1.h>
#include <wlr/util/region.h>

// Neighbouring pixels share their chroma, which may be interpolated too.
#define CHROMA_REACH 2

static void handle_commit(struct wl_listener *listener, void *data) {
	struct content *content = wl_container_of(listener, content, commit);
	struct wlr_surface *surface = content->surface;
	bool attached = surface->current.committed & WLR_SURFACE_STATE_BUFFER;
	if (attached && surface->current.buffer &&
		format_is_yuv(buffer_get_format(surface->current.buffer).format)) {
		wlr_region_expand(&surface->buffer_damage, &surface->buffer_damage, CHROMA_REACH);
	}
	if (attached) {
		content->replaced = content->image.buffer ? wlr_buffer_lock(content->image.buffer) : NULL;
		content->image.release_early = content->contents->release_early;
		image_set_buffer(&content->image, surface->current.buffer, &surface->buffer_damage);
	}
	struct layer *layer;
	wl_list_for_each(layer, &content->layers, content_link) {
		layer->committed = true;
		if (attached) {
			region_add_damage(&layer->buffer_damage, &surface->buffer_damage);
		}
	}
	wl_signal_emit_mutable(&content->contents->events.change, content);
	wlr_buffer_unlock(content->replaced);
	content->replaced = NULL;
}

static void handle_map(struct wl_listener *listener, void *data) {
	struct content *content = wl_container_of(listener, content, map);
	wl_signal_emit_mutable(&content->contents->events.change, NULL);
}

static void handle_unmap(struct wl_listener *listener, void *data) {
	struct content *content = wl_container_of(listener, content, unmap);
	wl_signal_emit_mutable(&content->contents->events.change, NULL);
}

static void handle_surface_destroy(struct wlr_addon *addon) {
	struct content *content = wl_container_of(addon, content, addon);
	struct layer *layer, *next;
	wl_list_for_each_safe(layer, next, &content->layers, content_link) {
		layer_destroy(layer);
	}
	listener_remove(&content->commit);
	listener_remove(&content->map);
	listener_remove(&content->unmap);
	wlr_addon_finish(&content->addon);
	image_finish(&content->image);
	free(content);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_content",
	.destroy = handle_surface_destroy,
};

static void handle_new_surface(struct wl_listener *listener, void *data) {
	struct contents *contents = wl_container_of(listener, contents, new_surface);
	struct wlr_surface *surface = data;
	struct content *content = xcalloc(1, sizeof(*content));
	content->contents = contents;
	content->surface = surface;
	image_init(&content->image);
	wl_list_init(&content->layers);
	wlr_addon_init(&content->addon, &surface->addons, NULL, &addon_interface);
	listener_add(&content->commit, &surface->events.commit, handle_commit);
	listener_add(&content->map, &surface->events.map, handle_map);
	listener_add(&content->unmap, &surface->events.unmap, handle_unmap);
}

void contents_init(struct contents *contents, struct wlr_compositor *compositor) {
	wl_signal_init(&contents->events.change);
	listener_add(&contents->new_surface, &compositor->events.new_surface, handle_new_surface);
}

void contents_finish(struct contents *contents) {
	listener_remove(&contents->new_surface);
}

struct content *content_from_surface(struct wlr_surface *surface) {
	struct wlr_addon *addon = wlr_addon_find(&surface->addons, NULL, &addon_interface);
	struct content *content = NULL;
	return addon ? wl_container_of(addon, content, addon) : NULL;
}

bool content_is_video(const struct content *content) {
	enum wp_content_type_v1_type type =
		wlr_surface_get_content_type_v1(content->contents->types, content->surface);
	struct wlr_buffer *buffer = content->image.buffer;
	return type == WP_CONTENT_TYPE_V1_TYPE_VIDEO || type == WP_CONTENT_TYPE_V1_TYPE_GAME ||
		(buffer && format_is_yuv(buffer_get_format(buffer).format));
}

struct layer *content_home(const struct content *content) {
	struct layer *layer, *home = NULL;
	wl_list_for_each(layer, &content->layers, content_link) {
		if (!home || layer->logical_area > home->logical_area) {
			home = layer;
		}
	}
	return home;
}

void surface_advise(struct wlr_surface *surface, const struct wlr_output *output) {
	wlr_fractional_scale_v1_notify_scale(surface, output->scale);
	wlr_surface_set_preferred_buffer_scale(surface, (int32_t)ceilf(output->scale));
	// A buffer that is already turned this way can go on a plane.
	wlr_surface_set_preferred_buffer_transform(surface, output->transform);
}

void content_advise(const struct content *content) {
	const struct layer *home = content_home(content);
	if (home) {
		surface_advise(content->surface, home->list->output);
	}
}

// A surface that a script has made.
#include "clients/scrim-client/surface.h"

#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/feedback.h"
#include "clients/scrim-client/role.h"
#include "scrim-brightness-v1-client-protocol.h"
#include "scrim-effects-v1-client-protocol.h"
#include "scrim-virtual-display-v1-client-protocol.h"
#include "util/alloc.h"
#include "viewporter-client-protocol.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SHADOW_COLOR 0x40000000
#define LARGEST_CANVAS_SIDE 16384

static const char *output_name(struct wl_output *output) {
	const struct screen *screen = output ? wl_output_get_user_data(output) : NULL;
	return screen ? screen->name : "";
}

static void handle_enter(void *data, struct wl_surface *wl, struct wl_output *output) {
	surface_log(data, "output-enter %s", output_name(output));
}

static void handle_leave(void *data, struct wl_surface *wl, struct wl_output *output) {
	surface_log(data, "output-leave %s", output_name(output));
}

static void handle_scale(void *data, struct wl_surface *wl, int32_t scale) {
	surface_log(data, "preferred-scale %d", scale);
}

static void handle_transform(void *data, struct wl_surface *wl, uint32_t transform) {
}

struct surface *surface_create(struct client *client, enum surface_kind kind, const char *name) {
	static const struct wl_surface_listener listener = {
		handle_enter, handle_leave, handle_scale, handle_transform};
	struct surface *surface = xcalloc(1, sizeof(*surface));
	*surface = (struct surface){
		.client = client,
		.name = xstrdup(name),
		.kind = kind,
		.wl = wl_compositor_create_surface(client->compositor),
		.visible = true,
		.dirty = true,
		.paint.color = 0xff808080,
		.fence = -1,
		.scale = 1,
		.layer = LAYER_TOP,
		.brightness_status = "unknown",
	};
	wl_surface_add_listener(surface->wl, &listener, surface);
	wl_list_init(&surface->buffers);
	wl_list_init(&surface->feedbacks);
	wl_list_insert(client->surfaces.prev, &surface->link);
	return surface;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the script nests surfaces
static void destroy_children(struct surface *surface) {
	for (struct wl_list *link = surface->link.next; link != &surface->client->surfaces;) {
		struct surface *child = wl_container_of(link, child, link);
		struct wl_list *before = link->prev;
		if (child->parent == surface && child->kind != SURFACE_WINDOW) {
			surface_destroy(child);
			link = before->next;
		} else {
			child->parent = child->parent == surface ? NULL : child->parent;
			link = link->next;
		}
	}
}

static void forget_proxy(void *proxy) {
	if (proxy) {
		wl_proxy_destroy(proxy);
	}
}

// NOLINTNEXTLINE(misc-no-recursion)
void surface_destroy(struct surface *surface) {
	destroy_children(surface);
	feedback_finish(surface);
	role_destroy(surface);
	if (surface->viewport) {
		wp_viewport_destroy(surface->viewport);
	}
	wl_surface_destroy(surface->wl);
	// These outlive the surface on purpose: the compositor must cope with that.
	if (surface->effects) {
		scrim_effects_v1_destroy(surface->effects);
	}
	if (surface->brightness) {
		scrim_brightness_v1_destroy(surface->brightness);
	}
	forget_proxy(surface->alpha);
	forget_proxy(surface->content_type);
	void **extra;
	wl_array_for_each(extra, &surface->extras) {
		forget_proxy(*extra);
	}
	wl_array_release(&surface->extras);
	if (surface->fence >= 0) {
		close(surface->fence);
	}
	buffers_destroy(&surface->buffers);
	surface_forget_events(surface, surface->events.size / sizeof(char *));
	wl_array_release(&surface->events);
	wl_list_remove(&surface->link);
	free(surface->canvas.picture.pixels);
	free(surface->title);
	free(surface->app_id);
	free(surface->output);
	free(surface->name);
	free(surface);
}

struct surface *surface_find(struct client *client, const char *name, struct error *error) {
	struct surface *surface;
	wl_list_for_each(surface, &client->surfaces, link) {
		if (strcmp(surface->name, name) == 0) {
			return surface;
		}
	}
	error_set(error, "there is no surface called '%s'", name);
	return NULL;
}

// With its margin, in surface pixels.
static struct rect outline(const struct surface *surface) {
	int width = surface->configured_width ? surface->configured_width : surface->width;
	int height = surface->configured_height ? surface->configured_height : surface->height;
	return (struct rect){0, 0, width + 2 * surface->margin, height + 2 * surface->margin};
}

bool surface_prepare_canvas(struct surface *surface, struct error *error) {
	struct rect size = outline(surface);
	bool turned = surface->transform & WL_OUTPUT_TRANSFORM_90;
	int width = surface->buffer_width ? surface->buffer_width
									  : (turned ? size.height : size.width) * surface->scale;
	int height = surface->buffer_width ? surface->buffer_height
									   : (turned ? size.width : size.height) * surface->scale;
	if (surface->memory == MEMORY_PIXEL) {
		width = height = 1;
	}
	struct canvas *canvas = &surface->canvas;
	if (width != canvas->picture.width || height != canvas->picture.height) {
		if (width < 1 || height < 1 || width > LARGEST_CANVAS_SIDE ||
			height > LARGEST_CANVAS_SIDE || !canvas_resize(canvas, width, height)) {
			return fail(error, "cannot make %s %dx%d pixels large", surface->name, width, height);
		}
		surface->repaint = true;
	}
	if (surface->repaint) {
		int margin = surface->memory == MEMORY_PIXEL ? 0 : surface->margin * surface->scale;
		if (margin) {
			canvas_paint(canvas, &(struct paint){.color = SHADOW_COLOR}, canvas_whole(canvas));
		}
		canvas_paint(canvas, &surface->paint,
			(struct rect){margin, margin, width - 2 * margin, height - 2 * margin});
		surface->repaint = false;
	}
	return true;
}

static bool send_geometry(struct surface *surface, struct error *error) {
	struct client *client = surface->client;
	wl_surface_set_buffer_scale(surface->wl, surface->scale);
	wl_surface_set_buffer_transform(surface->wl, surface->transform);
	struct wl_region *region = wl_compositor_create_region(client->compositor);
	const struct rect *opaque = &surface->opaque, *crop = &surface->crop;
	wl_region_add(region, opaque->x, opaque->y, opaque->width, opaque->height);
	wl_surface_set_opaque_region(surface->wl, region);
	wl_region_destroy(region);
	struct rect size = outline(surface);
	role_send_state(surface, size.width - 2 * surface->margin, size.height - 2 * surface->margin);
	if (!surface->buffer_width && !crop->width && surface->memory != MEMORY_PIXEL &&
		!surface->viewport) {
		return true;
	}
	if (!client_needs(client, viewporter, error)) {
		return false;
	}
	surface->viewport = surface->viewport
		? surface->viewport
		: wp_viewporter_get_viewport(client->viewporter, surface->wl);
	wp_viewport_set_destination(surface->viewport, size.width, size.height);
	if (crop->width) {
		wp_viewport_set_source(surface->viewport, wl_fixed_from_int(crop->x),
			wl_fixed_from_int(crop->y), wl_fixed_from_int(crop->width),
			wl_fixed_from_int(crop->height));
	}
	return true;
}

static bool attach(struct surface *surface, struct error *error) {
	struct canvas *canvas = &surface->canvas;
	uint32_t fitting = canvas->translucent ? DRM_FORMAT_ARGB8888 : DRM_FORMAT_XRGB8888;
	struct buffer_kind kind = {canvas->picture.width, canvas->picture.height,
		surface->format ? surface->format : fitting, surface->memory};
	if (memcmp(&kind, &surface->attached, sizeof(kind)) != 0) {
		canvas_damage(canvas, canvas_whole(canvas));
	}
	if (!canvas->damage.width) {
		return true;
	}
	struct buffer *buffer = buffer_get(surface, &kind, error);
	if (!buffer) {
		return false;
	}
	struct rect damage = surface->damage_all ? canvas_whole(canvas) : canvas->damage;
	wl_surface_attach(surface->wl, buffer->proxy, 0, 0);
	wl_surface_damage_buffer(surface->wl, damage.x, damage.y, damage.width, damage.height);
	surface->attached = kind;
	canvas->damage = (struct rect){0};
	return true;
}

bool surface_commit(struct surface *surface, struct error *error) {
	bool changed = surface->dirty;
	surface->dirty = false;
	if (!surface->visible) {
		if (surface->attached.width) {
			wl_surface_attach(surface->wl, NULL, 0, 0);
			wl_surface_commit(surface->wl);
			surface->attached = (struct buffer_kind){0};
			surface->configured = false;
		}
		return true;
	}
	if (!surface_prepare_canvas(surface, error) || (changed && !send_geometry(surface, error))) {
		return false;
	}
	canvas_churn(&surface->canvas, surface->animated);
	if (!attach(surface, error)) {
		return false;
	}
	if (surface->fence >= 0) {
		scrim_virtual_display_v1_set_fence(
			surface->client->virtual_display, surface->wl, surface->fence);
	}
	feedback_request(surface);
	wl_surface_commit(surface->wl);
	return true;
}

// What protocols that add double-buffered state to a wl_surface have in common.
#include "protocols/surface_extension.h"

#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>

void resource_handle_destroy(struct wl_client *client, struct wl_resource *resource) {
	wl_resource_destroy(resource);
}

struct wl_resource *resource_bind(struct wl_client *client, const struct wl_interface *interface,
	uint32_t version, uint32_t id, const void *implementation, void *data) {
	struct wl_resource *resource = wl_resource_create(client, interface, (int)version, id);
	if (!resource) {
		wl_client_post_no_memory(client);
		return NULL;
	}
	wl_resource_set_implementation(resource, implementation, data, NULL);
	return resource;
}

static void handle_surface_destroy(struct wlr_addon *addon) {
	struct surface_extension *extension = wl_container_of(addon, extension, addon);
	if (extension->resource) {
		wl_resource_set_user_data(extension->resource, NULL);
	}
	if (extension->kind->finish) {
		extension->kind->finish(extension);
	}
	wlr_surface_synced_finish(&extension->synced);
	wlr_addon_finish(&extension->addon);
	free(extension);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_surface_extension",
	.destroy = handle_surface_destroy,
};

struct surface_extension *surface_extension_find(
	const struct surface_extension_kind *kind, struct wlr_surface *surface) {
	struct wlr_addon *addon = wlr_addon_find(&surface->addons, kind, &addon_interface);
	struct surface_extension *extension = NULL;
	return addon ? wl_container_of(addon, extension, addon) : NULL;
}

void surface_extension_detach(struct surface_extension *extension) {
	if (extension->resource) {
		wl_resource_set_user_data(extension->resource, NULL);
	}
	const struct surface_extension_kind *kind = extension->kind;
	void *pending = (char *)extension + kind->pending_offset;
	if (kind->reset) {
		kind->reset(pending);
	} else {
		memset(pending, 0, kind->state.state_size);
	}
	extension->resource = NULL;
}

static void handle_resource_destroy(struct wl_resource *resource) {
	struct surface_extension *extension = wl_resource_get_user_data(resource);
	if (extension) {
		surface_extension_detach(extension);
	}
}

static struct surface_extension *extension_create(
	const struct surface_extension_kind *kind, struct wlr_surface *surface) {
	struct surface_extension *extension = xcalloc(1, kind->size);
	char *bytes = (char *)extension;
	if (!wlr_surface_synced_init(&extension->synced, surface, &kind->state,
			bytes + kind->pending_offset, bytes + kind->current_offset)) {
		free(extension);
		return NULL;
	}
	extension->kind = kind;
	extension->surface = surface;
	wlr_addon_init(&extension->addon, &surface->addons, kind, &addon_interface);
	return extension;
}

struct surface_extension *surface_extension_bind(const struct surface_extension_kind *kind,
	struct wl_resource *manager, uint32_t id, struct wl_resource *surface) {
	struct wlr_surface *wlr_surface = wlr_surface_from_resource(surface);
	struct surface_extension *extension = surface_extension_find(kind, wlr_surface);
	if (extension && extension->resource) {
		wl_resource_post_error(
			manager, kind->already_exists, "the surface already has a %s", kind->interface->name);
		return NULL;
	}
	extension = extension ? extension : extension_create(kind, wlr_surface);
	if (!extension) {
		wl_resource_post_no_memory(manager);
		return NULL;
	}
	extension->resource = resource_bind(wl_resource_get_client(manager), kind->interface,
		wl_resource_get_version(manager), id, kind->implementation, extension);
	if (!extension->resource) {
		return NULL;
	}
	wl_resource_set_destructor(extension->resource, handle_resource_destroy);
	return extension;
}

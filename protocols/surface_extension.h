// What protocols that add double-buffered state to a wl_surface have in common: one object for each
// surface, state that is undone at the commit after the object goes, and an object that turns inert
// when its surface goes.
#pragma once

#include <wlr/types/wlr_compositor.h>
#include <wlr/util/addon.h>

struct surface_extension;

struct surface_extension_kind {
	const struct wl_interface *interface;
	const void *implementation;
	uint32_t already_exists; // the manager's error code
	struct wlr_surface_synced_impl state;
	size_t size; // of the struct that begins with a surface_extension
	size_t pending_offset, current_offset;
	// Puts pending state back to what it is with no object. NULL zeroes it.
	void (*reset)(void *pending);
	// Called just before the extension is freed. May be NULL.
	void (*finish)(struct surface_extension *extension);
};

// Lives as long as its surface.
struct surface_extension {
	const struct surface_extension_kind *kind;
	struct wlr_surface *surface;
	struct wl_resource *resource; // NULL while the client holds no object

	// private
	struct wlr_addon addon;
	struct wlr_surface_synced synced;
};

// Handles a manager's request for a new object. NULL if it raised a protocol error.
struct surface_extension *surface_extension_bind(const struct surface_extension_kind *kind,
	struct wl_resource *manager, uint32_t id, struct wl_resource *surface);

// NULL if the surface never had such an object.
struct surface_extension *surface_extension_find(
	const struct surface_extension_kind *kind, struct wlr_surface *surface);

// Makes the client's object inert, and undoes its state at the next commit.
void surface_extension_detach(struct surface_extension *extension);

// For `destroy` requests.
void resource_handle_destroy(struct wl_client *client, struct wl_resource *resource);

// For a global's bind function. NULL if out of memory.
struct wl_resource *resource_bind(struct wl_client *client, const struct wl_interface *interface,
	uint32_t version, uint32_t id, const void *implementation, void *data);

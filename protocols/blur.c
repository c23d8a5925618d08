// The server side of ext-background-effect-v1 and org_kde_kwin_blur.
#include "protocols/blur.h"

#include "blur-protocol.h"
#include "ext-background-effect-v1-protocol.h"
#include "protocols/surface_extension.h"
#include "util/alloc.h"

#include <stddef.h>

struct blur {
	struct surface_extension base;
	struct blur_request pending, current;
	struct blur_request draft; // KDE's object has a commit of its own, before the surface's
};

static void request_init(void *state) {
	struct blur_request *request = state;
	request->whole = false;
	pixman_region32_init(&request->region);
}

static void request_finish(void *state) {
	pixman_region32_fini(&((struct blur_request *)state)->region);
}

static void request_reset(void *state) {
	request_finish(state);
	request_init(state);
}

static void request_copy(void *to, void *from) {
	struct blur_request *target = to, *source = from;
	target->whole = source->whole;
	pixman_region32_copy(&target->region, &source->region);
}

static void request_set_region(struct blur_request *request, struct wl_resource *resource) {
	request_reset(request);
	const pixman_region32_t *region = resource ? wlr_region_from_resource(resource) : NULL;
	if (region && pixman_region32_n_rects(region) > BLUR_MAX_RECTS) {
		pixman_region32_reset(&request->region, pixman_region32_extents(region));
	} else if (region) {
		pixman_region32_copy(&request->region, region);
	}
}

static void finish(struct surface_extension *extension) {
	request_finish(&((struct blur *)extension)->draft);
}

#define BLUR_KIND(name, requests)                                                                  \
	{                                                                                              \
		.interface = &(name),                                                                      \
		.implementation = &(requests),                                                             \
		.already_exists = EXT_BACKGROUND_EFFECT_MANAGER_V1_ERROR_BACKGROUND_EFFECT_EXISTS,         \
		.state = {sizeof(struct blur_request), request_init, request_finish, request_copy},        \
		.size = sizeof(struct blur),                                                               \
		.pending_offset = offsetof(struct blur, pending),                                          \
		.current_offset = offsetof(struct blur, current),                                          \
		.reset = request_reset,                                                                    \
		.finish = finish,                                                                          \
	}

static void handle_set_blur_region(
	struct wl_client *client, struct wl_resource *resource, struct wl_resource *region) {
	struct blur *blur = wl_resource_get_user_data(resource);
	if (blur) {
		request_set_region(&blur->pending, region);
	} else {
		wl_resource_post_error(resource, EXT_BACKGROUND_EFFECT_SURFACE_V1_ERROR_SURFACE_DESTROYED,
			"the surface has been destroyed");
	}
}

static const struct ext_background_effect_surface_v1_interface ext_implementation = {
	.destroy = resource_handle_destroy,
	.set_blur_region = handle_set_blur_region,
};

static const struct surface_extension_kind ext_kind =
	BLUR_KIND(ext_background_effect_surface_v1_interface, ext_implementation);

static void handle_get_background_effect(struct wl_client *client, struct wl_resource *manager,
	uint32_t id, struct wl_resource *surface) {
	surface_extension_bind(&ext_kind, manager, id, surface);
}

static void bind_ext(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	static const struct ext_background_effect_manager_v1_interface implementation = {
		.destroy = resource_handle_destroy,
		.get_background_effect = handle_get_background_effect,
	};
	struct wl_resource *resource = resource_bind(
		client, &ext_background_effect_manager_v1_interface, version, id, &implementation, NULL);
	if (resource) {
		ext_background_effect_manager_v1_send_capabilities(
			resource, EXT_BACKGROUND_EFFECT_MANAGER_V1_CAPABILITY_BLUR);
	}
}

static void handle_kde_set_region(
	struct wl_client *client, struct wl_resource *resource, struct wl_resource *region) {
	struct blur *blur = wl_resource_get_user_data(resource);
	if (blur) {
		request_set_region(&blur->draft, region);
	}
}

// Here no region means all of the surface.
static void handle_kde_commit(struct wl_client *client, struct wl_resource *resource) {
	struct blur *blur = wl_resource_get_user_data(resource);
	if (blur) {
		request_copy(&blur->pending, &blur->draft);
		blur->pending.whole = !pixman_region32_not_empty(&blur->draft.region);
	}
}

static const struct org_kde_kwin_blur_interface kde_implementation = {
	.commit = handle_kde_commit,
	.set_region = handle_kde_set_region,
	.release = resource_handle_destroy,
};

static const struct surface_extension_kind kde_kind =
	BLUR_KIND(org_kde_kwin_blur_interface, kde_implementation);

static void handle_kde_unset(
	struct wl_client *client, struct wl_resource *manager, struct wl_resource *surface) {
	struct surface_extension *extension =
		surface_extension_find(&kde_kind, wlr_surface_from_resource(surface));
	if (extension) {
		surface_extension_detach(extension);
	}
}

// A second object is no error, and takes the place of the first.
static void handle_kde_create(struct wl_client *client, struct wl_resource *manager, uint32_t id,
	struct wl_resource *surface) {
	handle_kde_unset(client, manager, surface);
	struct blur *blur = (struct blur *)surface_extension_bind(&kde_kind, manager, id, surface);
	if (blur) {
		request_reset(&blur->draft);
		blur->pending.whole = true;
	}
}

static void bind_kde(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	static const struct org_kde_kwin_blur_manager_interface implementation = {
		.create = handle_kde_create,
		.unset = handle_kde_unset,
	};
	resource_bind(client, &org_kde_kwin_blur_manager_interface, version, id, &implementation, NULL);
}

void blur_create_globals(struct wl_display *display) {
	allocated(
		wl_global_create(display, &ext_background_effect_manager_v1_interface, 1, NULL, bind_ext));
	allocated(wl_global_create(display, &org_kde_kwin_blur_manager_interface, 1, NULL, bind_kde));
}

static const struct blur_request *request_of(
	const struct surface_extension_kind *kind, struct wlr_surface *surface) {
	const struct blur *blur = (struct blur *)surface_extension_find(kind, surface);
	return blur && (blur->current.whole || pixman_region32_not_empty(&blur->current.region))
		? &blur->current
		: NULL;
}

const struct blur_request *blur_get_request(struct wlr_surface *surface) {
	const struct blur_request *request = request_of(&ext_kind, surface);
	return request ? request : request_of(&kde_kind, surface);
}

// The server side of scrim-effects-v1.
#include "protocols/effects.h"

#include "protocols/surface_extension.h"
#include "scrim-effects-v1-protocol.h"
#include "util/alloc.h"

struct effects {
	struct surface_extension base;
	struct effects_state pending, current;
};

static int at_most(uint32_t value, int limit) {
	return value < (uint32_t)limit ? (int)value : limit;
}

static void handle_set_corner_radius(
	struct wl_client *client, struct wl_resource *resource, uint32_t radius) {
	struct effects *effects = wl_resource_get_user_data(resource);
	if (effects) {
		effects->pending.has_corner_radius = true;
		effects->pending.corner_radius = at_most(radius, EFFECTS_MAX_CORNER_RADIUS);
	}
}

static void handle_set_blur_radius(
	struct wl_client *client, struct wl_resource *resource, uint32_t radius) {
	struct effects *effects = wl_resource_get_user_data(resource);
	if (effects) {
		effects->pending.has_blur_radius = true;
		effects->pending.blur_radius = at_most(radius, EFFECTS_MAX_BLUR_RADIUS);
	}
}

static const struct scrim_effects_v1_interface effects_implementation = {
	.destroy = resource_handle_destroy,
	.set_corner_radius = handle_set_corner_radius,
	.set_blur_radius = handle_set_blur_radius,
};

static const struct surface_extension_kind kind = {
	.interface = &scrim_effects_v1_interface,
	.implementation = &effects_implementation,
	.already_exists = SCRIM_EFFECTS_MANAGER_V1_ERROR_ALREADY_EXISTS,
	.state = {.state_size = sizeof(struct effects_state)},
	.size = sizeof(struct effects),
	.pending_offset = offsetof(struct effects, pending),
	.current_offset = offsetof(struct effects, current),
};

static void handle_get_effects(struct wl_client *client, struct wl_resource *manager, uint32_t id,
	struct wl_resource *surface) {
	surface_extension_bind(&kind, manager, id, surface);
}

static const struct scrim_effects_manager_v1_interface manager_implementation = {
	.destroy = resource_handle_destroy,
	.get_effects = handle_get_effects,
};

static void bind_manager(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	resource_bind(
		client, &scrim_effects_manager_v1_interface, version, id, &manager_implementation, NULL);
}

void effects_create_global(struct wl_display *display) {
	allocated(
		wl_global_create(display, &scrim_effects_manager_v1_interface, 1, NULL, bind_manager));
}

struct effects_state effects_get_state(struct wlr_surface *surface) {
	struct effects *effects = (struct effects *)surface_extension_find(&kind, surface);
	return effects ? effects->current : (struct effects_state){0};
}

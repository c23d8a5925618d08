// The server side of scrim-brightness-v1.
#include "protocols/brightness.h"

#include "protocols/surface_extension.h"
#include "util/alloc.h"

#include <string.h>

struct brightness {
	struct surface_extension base;
	struct brightness_request pending, current;
	bool told;
	struct brightness_outcome outcome;
};

static void handle_set_override(
	struct wl_client *client, struct wl_resource *resource, uint32_t level) {
	struct brightness *brightness = wl_resource_get_user_data(resource);
	if (level > BRIGHTNESS_FULL) {
		wl_resource_post_error(resource, SCRIM_BRIGHTNESS_V1_ERROR_INVALID_LEVEL,
			"level %u is above %d", level, BRIGHTNESS_FULL);
	} else if (brightness) {
		brightness->pending = (struct brightness_request){.set = true, .level = level};
	}
}

static void handle_unset_override(struct wl_client *client, struct wl_resource *resource) {
	struct brightness *brightness = wl_resource_get_user_data(resource);
	if (brightness) {
		brightness->pending = (struct brightness_request){0};
	}
}

static const struct scrim_brightness_v1_interface brightness_implementation = {
	.destroy = resource_handle_destroy,
	.set_override = handle_set_override,
	.unset_override = handle_unset_override,
};

static const struct surface_extension_kind kind = {
	.interface = &scrim_brightness_v1_interface,
	.implementation = &brightness_implementation,
	.already_exists = SCRIM_BRIGHTNESS_MANAGER_V1_ERROR_ALREADY_EXISTS,
	.state = {.state_size = sizeof(struct brightness_request)},
	.size = sizeof(struct brightness),
	.pending_offset = offsetof(struct brightness, pending),
	.current_offset = offsetof(struct brightness, current),
};

static void handle_get_brightness(struct wl_client *client, struct wl_resource *resource,
	uint32_t id, struct wl_resource *surface) {
	struct brightness_manager *manager = wl_resource_get_user_data(resource);
	struct brightness *brightness =
		(struct brightness *)surface_extension_bind(&kind, resource, id, surface);
	if (brightness) {
		brightness->told = false;
		wl_signal_emit_mutable(&manager->events.new_object, brightness->base.surface);
	}
}

static const struct scrim_brightness_manager_v1_interface manager_implementation = {
	.destroy = resource_handle_destroy,
	.get_brightness = handle_get_brightness,
};

static void bind_manager(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	resource_bind(
		client, &scrim_brightness_manager_v1_interface, version, id, &manager_implementation, data);
}

void brightness_manager_init(struct brightness_manager *manager, struct wl_display *display) {
	wl_signal_init(&manager->events.new_object);
	manager->global = allocated(wl_global_create(
		display, &scrim_brightness_manager_v1_interface, 1, manager, bind_manager));
}

void brightness_manager_finish(struct brightness_manager *manager) {
	wl_global_destroy(manager->global);
}

struct brightness_request brightness_get_request(struct wlr_surface *surface) {
	struct brightness *brightness = (struct brightness *)surface_extension_find(&kind, surface);
	return brightness ? brightness->current : (struct brightness_request){0};
}

void brightness_send_outcome(
	struct wlr_surface *surface, const struct brightness_outcome *outcome) {
	struct brightness *brightness = (struct brightness *)surface_extension_find(&kind, surface);
	if (!brightness || !brightness->base.resource ||
		(brightness->told && memcmp(&brightness->outcome, outcome, sizeof(*outcome)) == 0)) {
		return;
	}
	brightness->told = true;
	brightness->outcome = *outcome;
	scrim_brightness_v1_send_state(brightness->base.resource, outcome->status, outcome->level,
		outcome->reason, outcome->device);
}

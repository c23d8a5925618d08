// Handles the requests where Scrim is more lenient with clients than wlroots 0.18, or stricter.
// docs/protocols.md lists these.
#include "compositor/guard/request_checks.h"

#include <string.h>
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/types/wlr_primary_selection_v1.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_xdg_shell.h>
#include <wlr/util/log.h>

static void waive_configure(bool *configured, const struct wlr_surface *surface) {
	if (!*configured && surface->pending_buffer_resource) {
		pid_t pid = 0;
		wl_client_get_credentials(wl_resource_get_client(surface->resource), &pid, NULL, NULL);
		wlr_log(WLR_INFO,
			"Process %d drew before it acknowledged a configure, which other compositors may "
			"refuse",
			pid);
		*configured = true;
	}
}

// A client should wait for its first configure before it draws. One that does not is shown all the
// same, and configured then. wlroots aborts if it unmaps with `initial_commit` still set.
static void check_commit(const struct wl_protocol_logger_message *message) {
	struct wlr_surface *surface = wlr_surface_from_resource(message->resource);
	struct wlr_layer_surface_v1 *layer = wlr_layer_surface_v1_try_from_wlr_surface(surface);
	struct wlr_xdg_surface *xdg = wlr_xdg_surface_try_from_wlr_surface(surface);
	if (layer) {
		waive_configure(&layer->configured, surface);
	} else if (xdg && xdg->role_resource) {
		struct wlr_xdg_popup *popup =
			xdg->configured ? NULL : wlr_xdg_popup_try_from_wlr_surface(surface);
		if (popup) {
			popup->pending.geometry = popup->scheduled.geometry;
		}
		waive_configure(&xdg->configured, surface);
		xdg->initial_commit = false;
	}
}

static void check_attach(const struct wl_protocol_logger_message *message) {
	struct wlr_xdg_surface *xdg =
		wlr_xdg_surface_try_from_wlr_surface(wlr_surface_from_resource(message->resource));
	if (xdg && xdg->role == WLR_XDG_SURFACE_ROLE_NONE && request_object(message, 0)) {
		wl_resource_post_error(xdg->resource, XDG_SURFACE_ERROR_UNCONFIGURED_BUFFER,
			"the surface is neither a toplevel nor a popup yet");
	}
}

// wlroots overlooks a buffer that is only attached, and gives the code of another interface.
static void check_new_xdg_surface(const struct wl_protocol_logger_message *message) {
	struct wlr_surface *surface = wlr_surface_from_resource(request_object(message, 1));
	bool has_other_role = surface->role && strcmp(surface->role->name, "xdg_surface") != 0;
	if (!has_other_role && (surface->pending_buffer_resource || wlr_surface_has_buffer(surface))) {
		wl_resource_post_error(message->resource, XDG_WM_BASE_ERROR_INVALID_SURFACE_STATE,
			"the surface has a buffer already");
	}
}

// A serial proves that the user is dealing with the client. So does having the keyboard.
static void vouch_for(struct wlr_seat *seat, const struct wl_protocol_logger_message *message) {
	struct wlr_seat_client *focused = seat->keyboard_state.focused_client;
	uint32_t *serial = &request_argument(message, 1)->u;
	if (focused && focused->client == wl_resource_get_client(message->resource) &&
		!wlr_seat_client_validate_event_serial(focused, *serial)) {
		*serial = wlr_seat_client_next_serial(focused);
	}
}

static void check_selection(const struct wl_protocol_logger_message *message) {
	const struct wlr_seat_client *client = wl_resource_get_user_data(message->resource);
	if (client) {
		vouch_for(client->seat, message);
	}
}

static void check_primary_selection(const struct wl_protocol_logger_message *message) {
	const struct wlr_primary_selection_v1_device *device =
		wl_resource_get_user_data(message->resource);
	if (device) {
		vouch_for(device->seat, message);
	}
}

const struct request_check protocol_deviations[] = {
	{"wl_surface", "commit", check_commit},
	{"wl_surface", "attach", check_attach},
	{"xdg_wm_base", "get_xdg_surface", check_new_xdg_surface},
	{"wl_data_device", "set_selection", check_selection},
	{"zwp_primary_selection_device_v1", "set_selection", check_primary_selection},
	{0},
};

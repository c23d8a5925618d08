// Applies the commits that wait for a fence before a request that they must not come after.
//
// wlroots takes role changes at once, and would play older commits on the new role, or abort. In
// each case the surface is unmapped before the next frame, so a buffer that is not ready never
// shows.
#include "compositor/guard/request_checks.h"
#include "protocols/commit_fences.h"

#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_xdg_shell.h>

static void check_commit(const struct wl_protocol_logger_message *message) {
	struct wlr_surface *surface = wlr_surface_from_resource(message->resource);
	if (surface->pending.committed & WLR_SURFACE_STATE_BUFFER &&
		!surface->pending_buffer_resource) {
		commit_fences_flush(surface);
	}
}

static void check_new_role(const struct wl_protocol_logger_message *message) {
	commit_fences_flush(wlr_surface_from_resource(request_object(message, 1)));
}

static void check_new_xdg_role(const struct wl_protocol_logger_message *message) {
	const struct wlr_xdg_surface *xdg = wlr_xdg_surface_from_resource(message->resource);
	if (xdg) {
		commit_fences_flush(xdg->surface);
	}
}

const struct request_check held_commit_checks[] = {
	{"wl_surface", "commit", check_commit},
	{"xdg_wm_base", "get_xdg_surface", check_new_role},
	{"zwlr_layer_shell_v1", "get_layer_surface", check_new_role},
	{"ext_session_lock_v1", "get_lock_surface", check_new_role},
	{"xdg_surface", "get_toplevel", check_new_xdg_role},
	{"xdg_surface", "get_popup", check_new_xdg_role},
	{0},
};

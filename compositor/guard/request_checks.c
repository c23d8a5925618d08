// Runs the checks of this folder on each request.
#include "compositor/guard/request_checks.h"

#include "util/alloc.h"

#include <wlr/types/wlr_xdg_shell.h>

static const struct request_check *const tables[] = {
	held_commit_checks, limit_checks, wlroots_workarounds, protocol_deviations};

static void handle_message(void *data, enum wl_protocol_logger_type direction,
	const struct wl_protocol_logger_message *message) {
	for (size_t i = 0; direction == WL_PROTOCOL_LOGGER_REQUEST && i < LENGTH(tables); i++) {
		for (const struct request_check *check = tables[i]; check->run; check++) {
			if (request_is(message, check->interface, check->request)) {
				check->run(message);
			}
		}
	}
}

struct wl_protocol_logger *request_checks_create(struct wl_display *display) {
	return allocated(wl_display_add_protocol_logger(display, handle_message, NULL));
}

struct wlr_surface *request_popup_parent(const struct wl_protocol_logger_message *message) {
	struct wl_resource *resource = request_object(message, 1);
	const struct wlr_xdg_surface *parent =
		resource ? wlr_xdg_surface_from_resource(resource) : NULL;
	return parent ? parent->surface : NULL;
}

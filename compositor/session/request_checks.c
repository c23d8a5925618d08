#include "compositor/session/request_checks.h"

#include "util/alloc.h"

#include <string.h>

static void handle_message(void *data, enum wl_protocol_logger_type direction,
	const struct wl_protocol_logger_message *message) {
	for (const struct request_check *check = data;
		direction == WL_PROTOCOL_LOGGER_REQUEST && check->run; check++) {
		if (strcmp(message->message->name, check->request) == 0 &&
			strcmp(wl_resource_get_class(message->resource), check->interface) == 0) {
			check->run(message);
		}
	}
}

struct wl_protocol_logger *request_checks_add(
	struct wl_display *display, const struct request_check *checks) {
	return allocated(wl_display_add_protocol_logger(display, handle_message, (void *)checks));
}

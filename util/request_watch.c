// Shows one kind of request to a function before wlroots handles it.
#include "util/request_watch.h"

#include "util/alloc.h"

#include <string.h>

bool request_is(
	const struct wl_protocol_logger_message *message, const char *interface, const char *request) {
	const char *name = message->message->name;
	return name[0] == request[0] && strcmp(name, request) == 0 &&
		strcmp(wl_resource_get_class(message->resource), interface) == 0;
}

static void handle_message(void *data, enum wl_protocol_logger_type direction,
	const struct wl_protocol_logger_message *message) {
	struct request_watch *watch = data;
	if (direction == WL_PROTOCOL_LOGGER_REQUEST &&
		request_is(message, watch->interface, watch->request)) {
		watch->notify(watch, message);
	}
}

void request_watch_init(struct request_watch *watch, struct wl_display *display,
	const char *interface, const char *request, request_func notify) {
	*watch = (struct request_watch){interface, request, notify,
		allocated(wl_display_add_protocol_logger(display, handle_message, watch))};
}

void request_watch_finish(struct request_watch *watch) {
	wl_protocol_logger_destroy(watch->logger);
}

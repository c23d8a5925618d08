// Shows one kind of request to a function before wlroots handles it, for arguments that wlroots
// does not pass on.
#pragma once

#include <wayland-server-core.h>

struct request_watch;

typedef void (*request_func)(
	struct request_watch *watch, const struct wl_protocol_logger_message *message);

struct request_watch {
	const char *interface, *request; // static
	request_func notify;
	struct wl_protocol_logger *logger;
};

void request_watch_init(struct request_watch *watch, struct wl_display *display,
	const char *interface, const char *request, request_func notify);
void request_watch_finish(struct request_watch *watch);

bool request_is(
	const struct wl_protocol_logger_message *message, const char *interface, const char *request);

// May be NULL.
static inline struct wl_resource *request_object(
	const struct wl_protocol_logger_message *message, int index) {
	return (struct wl_resource *)message->arguments[index].o;
}

// wlroots gets whatever is written here.
static inline union wl_argument *request_argument(
	const struct wl_protocol_logger_message *message, int index) {
	return (union wl_argument *)&message->arguments[index];
}

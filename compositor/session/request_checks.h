// wlroots has no hook for looking at a request before it handles it, but libwayland shows each one
// to loggers first. An error raised there lets that one request through, and none after it.
#pragma once

#include <wayland-server-core.h>

struct request_check {
	const char *interface, *request;
	void (*run)(const struct wl_protocol_logger_message *message);
};

// `checks` ends with an empty one. The caller destroys the logger.
struct wl_protocol_logger *request_checks_add(
	struct wl_display *display, const struct request_check *checks);

// May be NULL.
static inline struct wl_resource *request_object(
	const struct wl_protocol_logger_message *message, int index) {
	return (struct wl_resource *)message->arguments[index].o;
}

// wlroots has no hook for looking at a request before it handles it, but libwayland shows each one
// to loggers first. An error raised there lets that one request through, and none after it.
#pragma once

#include <wayland-server-core.h>

struct wlr_surface;

struct request_check {
	const char *interface, *request;
	void (*run)(const struct wl_protocol_logger_message *message);
};

// Each ends with an empty check.
extern const struct request_check limit_checks[], wlroots_guards[], protocol_amendments[];

// Runs them all. The caller destroys the logger.
struct wl_protocol_logger *request_checks_create(struct wl_display *display);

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

// The parent that an xdg_surface.get_popup request names, or NULL.
struct wlr_surface *request_popup_parent(const struct wl_protocol_logger_message *message);

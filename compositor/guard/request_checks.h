// Runs the checks of this folder on each request.
//
// wlroots has no hook for looking at a request before it handles it, but libwayland shows each one
// to loggers first. An error raised there lets that one request through, and none after it.
#pragma once

#include "util/request_watch.h"

struct wlr_surface;

struct request_check {
	const char *interface, *request;
	void (*run)(const struct wl_protocol_logger_message *message);
};

// Each ends with an empty check.
extern const struct request_check held_commit_checks[], limit_checks[], wlroots_workarounds[],
	protocol_deviations[];

// Runs them all. The caller destroys the logger.
struct wl_protocol_logger *request_checks_create(struct wl_display *display);

// The parent that an xdg_surface.get_popup request names, or NULL.
struct wlr_surface *request_popup_parent(const struct wl_protocol_logger_message *message);

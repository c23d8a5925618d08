// X11 programs, through an Xwayland that starts when the first one connects.
#pragma once

#include <stdbool.h>

struct shell;
struct wl_client;
struct wl_display;
struct wlr_compositor;
struct wlr_seat;

// NULL if Xwayland is not installed, or was left out of the build.
struct xwayland *xwayland_create(struct wl_display *display, struct wlr_compositor *compositor,
	struct shell *shell, struct wlr_seat *seat);
void xwayland_destroy(struct xwayland *xwayland);

// The value for DISPLAY.
const char *xwayland_display(const struct xwayland *xwayland);
bool xwayland_is_client(const struct xwayland *xwayland, const struct wl_client *client);

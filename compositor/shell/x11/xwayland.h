// X11 programs, through an Xwayland that starts when the first one connects.
#pragma once

#include <stdbool.h>

struct shell;
struct wl_client;
struct wl_display;
struct wl_global;
struct wlr_compositor;
struct wlr_seat;

// NULL if Xwayland is not installed, or was left out of the build.
struct xwayland *xwayland_create(struct wl_display *display, struct wlr_compositor *compositor,
	struct shell *shell, struct wlr_seat *seat);
void xwayland_destroy(struct xwayland *xwayland);

// The value for DISPLAY.
const char *xwayland_display(const struct xwayland *xwayland);
// Some globals are for Xwayland alone, and one is for all but Xwayland.
bool xwayland_hides(const struct xwayland *xwayland, const struct wl_client *client,
	const struct wl_global *global);

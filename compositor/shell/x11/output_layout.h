// The outputs as Xwayland sees them. X11's screen has nothing left of or above its origin, so
// Xwayland gets an xdg-output global of its own, with a layout that is shifted clear of both.
#pragma once

#include <wayland-server-core.h>
#include <wlr/util/box.h>

struct shell;
struct wlr_xwayland;

struct x11_layout {
	int x, y; // of X11's origin, in our layout
	const struct wl_global *global;

	// private
	struct shell *shell;
	struct wlr_output_layout *shifted; // the display destroys it
	struct wlr_box work_area; // as the server was last told
	struct wl_listener change;
};

struct x11_layout *x11_layout_create(struct wl_display *display, struct shell *shell);
void x11_layout_destroy(struct x11_layout *layout);

// Sets _NET_WORKAREA if it has changed, or in any case if `fresh`. The server must be running.
void x11_layout_publish(struct x11_layout *layout, struct wlr_xwayland *server, bool fresh);

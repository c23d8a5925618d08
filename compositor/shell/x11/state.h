// What the parts of X11 support share.
#pragma once

#include "compositor/shell/x11/hints.h"

#include <wayland-server-core.h>

struct shell;

struct xwayland {
	struct shell *shell;
	struct wlr_seat *seat;
	struct wlr_xwayland *wlr;
	struct x11_layout *layout;
	struct x11_atoms atoms; // of the server that is running
	struct wl_list unmanaged; // struct x11_unmanaged.link; the mapped ones, oldest first

	// private
	struct wl_array
		stack; // the surfaces, bottom to top, as the server was last told; only compared
	struct wl_listener ready, new_surface, arranged;
};

// Call when a window is mapped: wlroots has put it at the bottom of the server's stack.
static inline void xwayland_forget_stack(struct xwayland *xwayland) {
	xwayland->stack.size = 0;
}

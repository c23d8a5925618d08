// Takes the place of xwayland.c in a build without X11 support.
#include "compositor/shell/x11/xwayland.h"

#include <stddef.h>

struct xwayland *xwayland_create(struct wl_display *display, struct wlr_compositor *compositor,
	struct shell *shell, struct wlr_seat *seat) {
	return NULL;
}

void xwayland_destroy(struct xwayland *xwayland) {
}

const char *xwayland_display(const struct xwayland *xwayland) {
	return NULL;
}

bool xwayland_hides(const struct xwayland *xwayland, const struct wl_client *client,
	const struct wl_global *global) {
	return false;
}

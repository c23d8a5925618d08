#include "compositor/shell/xwayland.h"

#include "compositor/shell/shell.h"
#include "compositor/shell/x11_window.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <unistd.h>
#include <wlr/types/wlr_xcursor_manager.h>
#include <wlr/util/log.h>
#include <wlr/xwayland.h>

struct xwayland {
	struct shell *shell;
	struct wlr_xwayland *wlr;
	struct wl_listener ready, new_surface;
};

// Without this, X11 windows that set no cursor of their own show a cross.
static void handle_ready(struct wl_listener *listener, void *data) {
	struct xwayland *xwayland = wl_container_of(listener, xwayland, ready);
	const struct config *config = xwayland->shell->config;
	struct wlr_xcursor_theme *theme =
		wlr_xcursor_theme_load(config->cursor_theme, config->cursor_size);
	struct wlr_xcursor *cursor = theme ? wlr_xcursor_theme_get_cursor(theme, "default") : NULL;
	if (cursor) {
		struct wlr_xcursor_image *image = cursor->images[0];
		wlr_xwayland_set_cursor(xwayland->wlr, image->buffer, image->width * 4, image->width,
			image->height, (int32_t)image->hotspot_x, (int32_t)image->hotspot_y);
	}
	if (theme) {
		wlr_xcursor_theme_destroy(theme);
	}
}

static void handle_new_surface(struct wl_listener *listener, void *data) {
	struct xwayland *xwayland = wl_container_of(listener, xwayland, new_surface);
	x11_window_create(xwayland->shell, data);
}

// wlroots would log an error at every start of a system that goes without.
static bool is_installed(void) {
	return getenv("WLR_XWAYLAND") || access(XWAYLAND_PATH, X_OK) == 0;
}

struct xwayland *xwayland_create(struct wl_display *display, struct wlr_compositor *compositor,
	struct shell *shell, struct wlr_seat *seat) {
	if (!is_installed()) {
		wlr_log(WLR_INFO, "X11 programs cannot run, as there is no " XWAYLAND_PATH);
		return NULL;
	}
	struct wlr_xwayland *wlr = wlr_xwayland_create(display, compositor, true);
	if (!wlr) {
		return NULL;
	}
	struct xwayland *xwayland = xcalloc(1, sizeof(*xwayland));
	xwayland->shell = shell;
	xwayland->wlr = wlr;
	wlr_xwayland_set_seat(wlr, seat);
	listener_add(&xwayland->ready, &wlr->events.ready, handle_ready);
	listener_add(&xwayland->new_surface, &wlr->events.new_surface, handle_new_surface);
	return xwayland;
}

void xwayland_destroy(struct xwayland *xwayland) {
	if (!xwayland) {
		return;
	}
	listener_remove(&xwayland->ready);
	listener_remove(&xwayland->new_surface);
	wlr_xwayland_destroy(xwayland->wlr);
	free(xwayland);
}

const char *xwayland_display(const struct xwayland *xwayland) {
	return xwayland ? xwayland->wlr->display_name : NULL;
}

bool xwayland_is_client(const struct xwayland *xwayland, const struct wl_client *client) {
	return xwayland && xwayland->wlr->server && xwayland->wlr->server->client == client;
}

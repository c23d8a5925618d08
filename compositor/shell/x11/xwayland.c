// X11 programs, through an Xwayland that starts when the first one connects.
#include "compositor/shell/x11/xwayland.h"

#include "compositor/shell/shell.h"
#include "compositor/shell/x11/output_layout.h"
#include "compositor/shell/x11/unmanaged.h"
#include "compositor/shell/x11/window.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_xcursor_manager.h>
#include <wlr/util/log.h>
#include <wlr/xwayland.h>

// Without this, X11 windows that set no cursor of their own show a cross.
static void set_cursor(struct xwayland *xwayland) {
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

// Xwayland leaves soon after its last client, and the next one gets a server that knows nothing.
static void handle_ready(struct wl_listener *listener, void *data) {
	struct xwayland *xwayland = wl_container_of(listener, xwayland, ready);
	// xcb owns it now. wlroots would close it again when Xwayland ends, by when it may be a
	// client's.
	xwayland->wlr->server->wm_fd[0] = -1;
	x11_atoms_load(&xwayland->atoms, wlr_xwayland_get_xwm_connection(xwayland->wlr));
	wlr_xwayland_set_seat(xwayland->wlr, xwayland->seat);
	set_cursor(xwayland);
	x11_layout_publish(xwayland->layout, xwayland->wlr, true);
	// wlroots gives up for good on a server that dies young. Ours starts only when a program asks.
	xwayland->wlr->server->server_start = 0;
}

static void stack_add(struct wl_array *stack, struct wlr_xwayland_surface *xsurface) {
	if (xsurface && !xsurface->override_redirect) {
		*(void **)allocated(wl_array_add(stack, sizeof(void *))) = xsurface;
	}
}

static void stack_windows(struct xwayland *xwayland, struct wl_array *stack, bool shown) {
	const struct window *window;
	wl_list_for_each(window, &xwayland->shell->windows, link) {
		stack_add(stack, window->shown == shown ? x11_window_surface(window) : NULL);
	}
}

static void stack_unmanaged(
	struct xwayland *xwayland, struct wl_array *stack, enum x11_type type, bool shown) {
	const struct x11_unmanaged *each;
	wl_list_for_each(each, &xwayland->unmanaged, link) {
		bool fits = each->type == type && each->descriptor.tree->node.enabled == shown;
		stack_add(stack, fits ? each->xsurface : NULL);
	}
}

// Xwayland routes the pointer by X11's stack, so that follows ours, with all that is hidden
// beneath.
static void restack(struct xwayland *xwayland) {
	struct wl_array stack = {0};
	stack_windows(xwayland, &stack, false);
	stack_unmanaged(xwayland, &stack, X11_DOCK, false);
	stack_unmanaged(xwayland, &stack, X11_DESKTOP, true);
	stack_windows(xwayland, &stack, true);
	stack_unmanaged(xwayland, &stack, X11_DOCK, true);
	stack_unmanaged(xwayland, &stack, X11_POPUP, true);
	if (stack.size &&
		(stack.size != xwayland->stack.size ||
			memcmp(stack.data, xwayland->stack.data, stack.size) != 0)) {
		struct wlr_xwayland_surface **each, *beneath = NULL;
		wl_array_for_each(each, &stack) {
			wlr_xwayland_surface_restack(
				*each, beneath, beneath ? XCB_STACK_MODE_ABOVE : XCB_STACK_MODE_BELOW);
			beneath = *each;
		}
	}
	wl_array_release(&xwayland->stack);
	xwayland->stack = stack;
}

static void handle_arranged(struct wl_listener *listener, void *data) {
	struct xwayland *xwayland = wl_container_of(listener, xwayland, arranged);
	if (!xwayland->wlr->xwm) {
		return;
	}
	struct window *window;
	wl_list_for_each(window, &xwayland->shell->windows, link) {
		x11_window_follow(window);
	}
	struct x11_unmanaged *unmanaged;
	wl_list_for_each(unmanaged, &xwayland->unmanaged, link) {
		x11_unmanaged_follow(unmanaged);
	}
	restack(xwayland);
	x11_layout_publish(xwayland->layout, xwayland->wlr, false);
}

static void handle_new_surface(struct wl_listener *listener, void *data) {
	struct xwayland *xwayland = wl_container_of(listener, xwayland, new_surface);
	x11_window_create(xwayland, data);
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
	xwayland->seat = seat;
	xwayland->layout = x11_layout_create(display, shell);
	wl_list_init(&xwayland->unmanaged);
	listener_add(&xwayland->arranged, &shell->events.arranged, handle_arranged);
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
	listener_remove(&xwayland->arranged);
	wlr_xwayland_destroy(xwayland->wlr);
	x11_layout_destroy(xwayland->layout);
	wl_array_release(&xwayland->stack);
	free(xwayland);
}

const char *xwayland_display(const struct xwayland *xwayland) {
	return xwayland ? xwayland->wlr->display_name : NULL;
}

bool xwayland_hides(const struct xwayland *xwayland, const struct wl_client *client,
	const struct wl_global *global) {
	if (!xwayland) {
		return false;
	}
	const char *name = wl_global_get_interface(global)->name;
	bool is_its_own = global == xwayland->layout->global || strcmp(name, "xwayland_shell_v1") == 0;
	if (xwayland->wlr->server && xwayland->wlr->server->client == client) {
		return !is_its_own && strcmp(name, "zxdg_output_manager_v1") == 0;
	}
	return is_its_own;
}

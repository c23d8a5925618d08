// KDE's older protocol for frames, which is the one that GTK speaks.
#include "compositor/shell/kde_decoration.h"

#include "compositor/shell/shell.h"
#include "compositor/shell/xdg_toplevel.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_server_decoration.h>
#include <wlr/types/wlr_xdg_shell.h>

struct kde_decoration {
	struct wlr_server_decoration *wlr;
	struct wl_listener mode, destroy;
};

void kde_decoration_configure(struct shell *shell) {
	wlr_server_decoration_manager_set_default_mode(shell->kde_decorations,
		auto_switch_is_on(shell->config->gtk_frames, shell->headless)
			? WLR_SERVER_DECORATION_MANAGER_MODE_SERVER
			: WLR_SERVER_DECORATION_MANAGER_MODE_CLIENT);
}

// It may come before the surface has a role. A toplevel looks for it at its first commit.
static void handle_mode(struct wl_listener *listener, void *data) {
	struct kde_decoration *decoration = wl_container_of(listener, decoration, mode);
	struct wlr_xdg_toplevel *xdg = wlr_xdg_toplevel_try_from_wlr_surface(decoration->wlr->surface);
	if (xdg) {
		toplevel_choose_decoration(xdg);
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct kde_decoration *decoration = wl_container_of(listener, decoration, destroy);
	decoration->wlr->mode = WLR_SERVER_DECORATION_MANAGER_MODE_NONE;
	handle_mode(&decoration->mode, NULL);
	listener_remove(&decoration->mode);
	listener_remove(&decoration->destroy);
	free(decoration);
}

void kde_decoration_add(struct wlr_server_decoration *wlr) {
	struct kde_decoration *decoration = xcalloc(1, sizeof(*decoration));
	decoration->wlr = wlr;
	listener_add(&decoration->mode, &wlr->events.mode, handle_mode);
	listener_add(&decoration->destroy, &wlr->events.destroy, handle_destroy);
	handle_mode(&decoration->mode, NULL);
}

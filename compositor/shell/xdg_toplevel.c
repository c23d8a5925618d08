// A window that comes by xdg-shell.
#include "compositor/shell/xdg_toplevel.h"

#include "compositor/composition/surface_content.h"
#include "compositor/output/output.h"
#include "compositor/shell/decoration.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "compositor/shell/window_actions.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_server_decoration.h>
#include <wlr/types/wlr_xdg_decoration_v1.h>
#include <wlr/types/wlr_xdg_shell.h>
#include <wlr/util/edges.h>

#define ALL_EDGES (WLR_EDGE_TOP | WLR_EDGE_BOTTOM | WLR_EDGE_LEFT | WLR_EDGE_RIGHT)

struct toplevel {
	struct window window; // first, so that a pointer to it is one to this
	struct wlr_xdg_toplevel *xdg; // its base's `data` is the window
	uint32_t size_serial; // of the last configure that asked for another size
	struct wlr_xdg_toplevel_decoration_v1 *decoration;
	struct wl_listener request_mode, decoration_destroy;
	struct wl_listener commit, map, unmap, destroy;
	struct wl_listener request_move, request_resize, request_maximize, request_fullscreen,
		request_minimize, request_menu;
	struct wl_listener set_title, set_app_id, set_parent;
};

static void configure(struct window *window, struct wlr_box box) {
	struct toplevel *toplevel = wl_container_of(window, toplevel, window);
	struct wlr_xdg_toplevel *xdg = toplevel->xdg;
	if (!xdg->base->initialized) {
		return;
	}
	const struct wlr_xdg_toplevel_configure *told = &xdg->scheduled;
	bool maximized = window->tile == TILE_MAXIMIZED;
	uint32_t tiled = window->tile && !maximized ? ALL_EDGES : 0;
	bool suspended = window->mapped && !window->shown;
	bool as_it_is = !window->awaiting_client && box.width == window->box.width &&
		box.height == window->box.height;
	bool resize = (told->width != box.width || told->height != box.height) && !as_it_is;
	bool reshape = told->maximized != maximized || told->fullscreen != window->fullscreen ||
		told->tiled != tiled;
	if (!resize && !reshape && told->activated == window->activated &&
		told->resizing == window->resizing && told->suspended == suspended) {
		return;
	}
	wlr_xdg_toplevel_set_maximized(xdg, maximized);
	wlr_xdg_toplevel_set_fullscreen(xdg, window->fullscreen);
	wlr_xdg_toplevel_set_tiled(xdg, tiled);
	wlr_xdg_toplevel_set_activated(xdg, window->activated);
	wlr_xdg_toplevel_set_resizing(xdg, window->resizing);
	wlr_xdg_toplevel_set_suspended(xdg, suspended);
	// A window that has never been given a size goes on choosing its own.
	bool its_own = !resize && !reshape && !told->width && !window->resizing;
	uint32_t serial =
		wlr_xdg_toplevel_set_size(xdg, its_own ? 0 : box.width, its_own ? 0 : box.height);
	if (resize || reshape) {
		toplevel->size_serial = serial;
		window->awaiting_client = true;
	}
}

static void close_window(struct window *window) {
	struct toplevel *toplevel = wl_container_of(window, toplevel, window);
	wlr_xdg_toplevel_send_close(toplevel->xdg);
}

static struct wlr_box body_of(const struct toplevel *toplevel) {
	struct wlr_box body;
	wlr_xdg_surface_get_geometry(toplevel->xdg->base, &body);
	return body;
}

static struct window *parent_of(const struct toplevel *toplevel) {
	struct window *parent = toplevel->xdg->parent ? toplevel->xdg->parent->base->data : NULL;
	return parent && parent->mapped ? parent : NULL;
}

static struct shell_output *requested_screen(const struct toplevel *toplevel) {
	const struct wlr_xdg_toplevel_requested *requested = &toplevel->xdg->requested;
	return requested->fullscreen
		? shell_output_of_wlr_output(toplevel->window.shell, requested->fullscreen_output)
		: NULL;
}

static bool wants_frame_by_kde(const struct toplevel *toplevel) {
	const struct wlr_server_decoration *each;
	wl_list_for_each(each, &toplevel->window.shell->kde_decorations->decorations, link) {
		if (each->surface == toplevel->xdg->base->surface) {
			return each->mode == WLR_SERVER_DECORATION_MANAGER_MODE_SERVER;
		}
	}
	return false;
}

// We draw the frame unless the client says that it would rather. If a rule decides, it is told not
// to.
static bool wants_frame(struct toplevel *toplevel) {
	const struct wlr_xdg_toplevel_decoration_v1 *decoration = toplevel->decoration;
	return decoration
		? decoration->requested_mode != WLR_XDG_TOPLEVEL_DECORATION_V1_MODE_CLIENT_SIDE ||
			window_rule(&toplevel->window).frame.set
		: wants_frame_by_kde(toplevel);
}

static void choose_decoration(struct toplevel *toplevel) {
	struct wlr_xdg_toplevel_decoration_v1 *decoration = toplevel->decoration;
	bool ours = toplevel->window.wants_decoration = wants_frame(toplevel);
	if (decoration && toplevel->xdg->base->initialized) {
		wlr_xdg_toplevel_decoration_v1_set_mode(decoration,
			ours ? WLR_XDG_TOPLEVEL_DECORATION_V1_MODE_SERVER_SIDE
				 : WLR_XDG_TOPLEVEL_DECORATION_V1_MODE_CLIENT_SIDE);
	}
	window_apply(&toplevel->window);
}

static void reconsider_frame(struct window *window) {
	struct toplevel *toplevel = wl_container_of(window, toplevel, window);
	if (wants_frame(toplevel) != window->wants_decoration) {
		choose_decoration(toplevel);
	}
}

static const struct window_impl impl = {
	.configure = configure,
	.close = close_window,
	.reconsider_frame = reconsider_frame,
};

void toplevel_choose_decoration(struct wlr_xdg_toplevel *xdg) {
	if (xdg->base->data) {
		choose_decoration(xdg->base->data);
	}
}

static void handle_request_mode(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_mode);
	choose_decoration(toplevel);
}

static void handle_decoration_destroy(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, decoration_destroy);
	listener_remove(&toplevel->request_mode);
	listener_remove(&toplevel->decoration_destroy);
	toplevel->decoration = NULL;
	choose_decoration(toplevel);
}

void toplevel_add_decoration(struct wlr_xdg_toplevel_decoration_v1 *decoration) {
	struct toplevel *toplevel = decoration->toplevel->base->data;
	toplevel->decoration = decoration;
	listener_add(&toplevel->request_mode, &decoration->events.request_mode, handle_request_mode);
	listener_add(
		&toplevel->decoration_destroy, &decoration->events.destroy, handle_decoration_destroy);
	choose_decoration(toplevel);
}

static void send_first_configure(struct toplevel *toplevel) {
	struct window *window = &toplevel->window;
	struct wlr_xdg_toplevel *xdg = toplevel->xdg;
	window->tile = xdg->requested.maximized ? TILE_MAXIMIZED : TILE_NONE;
	window->fullscreen = xdg->requested.fullscreen;
	window->screen = window->mapped ? window->screen : requested_screen(toplevel);
	window_set_names(window, xdg->app_id, xdg->title);
	const struct shell_output *screen =
		window->screen ? window->screen : window->shell->active_screen;
	if (screen) {
		struct insets frame = decoration_insets(window);
		wlr_xdg_toplevel_set_bounds(xdg,
			max_int(screen->usable.width - frame.left - frame.right, 1),
			max_int(screen->usable.height - frame.top - frame.bottom, 1));
		surface_advise(xdg->base->surface, screen->output->wlr_output);
	}
	wlr_xdg_toplevel_set_wm_capabilities(xdg,
		WLR_XDG_TOPLEVEL_WM_CAPABILITIES_MAXIMIZE | WLR_XDG_TOPLEVEL_WM_CAPABILITIES_FULLSCREEN |
			WLR_XDG_TOPLEVEL_WM_CAPABILITIES_MINIMIZE |
			WLR_XDG_TOPLEVEL_WM_CAPABILITIES_WINDOW_MENU);
	wlr_xdg_toplevel_set_size(xdg, 0, 0);
	if (!xdg->parent && !window->mapped) {
		struct size size = window_rule(window).size;
		window->floating.width = size.width;
		window->floating.height = size.height;
	}
	choose_decoration(toplevel);
}

static void read_limits(struct toplevel *toplevel) {
	const struct wlr_xdg_toplevel_state *state = &toplevel->xdg->current;
	toplevel->window.limits = (struct size_limits){
		state->min_width, state->min_height, state->max_width, state->max_height};
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, commit);
	struct window *window = &toplevel->window;
	struct wlr_xdg_toplevel *xdg = toplevel->xdg;
	read_limits(toplevel);
	if (xdg->base->initial_commit) {
		send_first_configure(toplevel);
	} else if (window->mapped) {
		window->awaiting_client &=
			(int32_t)(xdg->base->current.configure_serial - toplevel->size_serial) < 0;
		if (wlr_box_empty(&xdg->base->current.geometry)) {
			window_keep_surface(window, body_of(toplevel));
		}
		window_commit(window, body_of(toplevel));
	}
}

static void handle_map(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, map);
	read_limits(toplevel); // the commit is signalled only after this
	toplevel->window.parent = parent_of(toplevel);
	window_map(&toplevel->window, toplevel->xdg->base->surface, body_of(toplevel));
}

static void handle_unmap(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, unmap);
	window_unmap(&toplevel->window);
}

static void handle_request_move(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_move);
	window_request_grab(&toplevel->window, 0);
}

static void handle_request_resize(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_resize);
	const struct wlr_xdg_toplevel_resize_event *event = data;
	if (event->edges) {
		window_request_grab(&toplevel->window, event->edges);
	}
}

// These two must be answered with a configure, even if nothing changes.
static void handle_request_maximize(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_maximize);
	if (toplevel->xdg->base->initialized) {
		window_set_tile(
			&toplevel->window, toplevel->xdg->requested.maximized ? TILE_MAXIMIZED : TILE_NONE);
		wlr_xdg_surface_schedule_configure(toplevel->xdg->base);
	}
}

static void handle_request_fullscreen(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_fullscreen);
	struct window *window = &toplevel->window;
	struct shell_output *screen = requested_screen(toplevel);
	if (!toplevel->xdg->base->initialized) {
		return;
	}
	if (screen && !window->mapped) {
		window->screen = screen;
	} else if (screen && screen != window->screen) {
		window_send(window, screen, screen->workspace);
	}
	window_set_fullscreen(window, toplevel->xdg->requested.fullscreen);
	wlr_xdg_surface_schedule_configure(toplevel->xdg->base);
}

static void handle_request_minimize(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_minimize);
	if (toplevel->window.mapped) {
		window_set_minimized(&toplevel->window, true);
	}
}

static void handle_request_menu(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, request_menu);
	if (toplevel->window.mapped) {
		wl_signal_emit_mutable(&toplevel->window.shell->events.window_menu, &toplevel->window);
	}
}

static void handle_set_title(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, set_title);
	window_set_names(&toplevel->window, toplevel->xdg->app_id, toplevel->xdg->title);
}

static void handle_set_app_id(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, set_app_id);
	window_set_names(&toplevel->window, toplevel->xdg->app_id, toplevel->xdg->title);
}

static void handle_set_parent(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, set_parent);
	window_set_parent(&toplevel->window, parent_of(toplevel));
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct toplevel *toplevel = wl_container_of(listener, toplevel, destroy);
	listener_remove(&toplevel->request_mode);
	listener_remove(&toplevel->decoration_destroy);
	listener_remove(&toplevel->commit);
	listener_remove(&toplevel->map);
	listener_remove(&toplevel->unmap);
	listener_remove(&toplevel->destroy);
	listener_remove(&toplevel->request_move);
	listener_remove(&toplevel->request_resize);
	listener_remove(&toplevel->request_maximize);
	listener_remove(&toplevel->request_fullscreen);
	listener_remove(&toplevel->request_minimize);
	listener_remove(&toplevel->request_menu);
	listener_remove(&toplevel->set_title);
	listener_remove(&toplevel->set_app_id);
	listener_remove(&toplevel->set_parent);
	toplevel->xdg->base->data = NULL;
	window_finish(&toplevel->window);
	free(toplevel);
}

void toplevel_create(struct shell *shell, struct wlr_xdg_toplevel *xdg) {
	struct toplevel *toplevel = xcalloc(1, sizeof(*toplevel));
	window_init(&toplevel->window, shell, &impl);
	toplevel->xdg = xdg;
	xdg->base->data = &toplevel->window;
	struct wlr_surface *surface = xdg->base->surface;
	listener_add(&toplevel->commit, &surface->events.commit, handle_commit);
	listener_add(&toplevel->map, &surface->events.map, handle_map);
	listener_add(&toplevel->unmap, &surface->events.unmap, handle_unmap);
	listener_add(&toplevel->destroy, &xdg->events.destroy, handle_destroy);
	listener_add(&toplevel->request_move, &xdg->events.request_move, handle_request_move);
	listener_add(&toplevel->request_resize, &xdg->events.request_resize, handle_request_resize);
	listener_add(
		&toplevel->request_maximize, &xdg->events.request_maximize, handle_request_maximize);
	listener_add(
		&toplevel->request_fullscreen, &xdg->events.request_fullscreen, handle_request_fullscreen);
	listener_add(
		&toplevel->request_minimize, &xdg->events.request_minimize, handle_request_minimize);
	listener_add(
		&toplevel->request_menu, &xdg->events.request_show_window_menu, handle_request_menu);
	listener_add(&toplevel->set_title, &xdg->events.set_title, handle_set_title);
	listener_add(&toplevel->set_app_id, &xdg->events.set_app_id, handle_set_app_id);
	listener_add(&toplevel->set_parent, &xdg->events.set_parent, handle_set_parent);
}

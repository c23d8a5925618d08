// An X11 window.
#include "compositor/shell/x11/window.h"

#include "compositor/shell/focus_actions.h"
#include "compositor/shell/window_actions.h"
#include "compositor/shell/x11/output_layout.h"
#include "compositor/shell/x11/unmanaged.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/xwayland.h>

struct x11_window {
	struct window window; // first, so that a pointer to it is one to this
	struct x11_unmanaged unmanaged;
	struct xwayland *xwayland;
	struct wlr_xwayland_surface *xsurface; // its `data` is this
	bool activated;
	struct wl_listener associate, dissociate, destroy, map, unmap, commit;
	struct wl_listener request_configure, request_move, request_resize, request_minimize,
		request_maximize, request_fullscreen, request_activate;
	struct wl_listener set_title, set_class, set_parent, set_hints, set_decorations, set_geometry,
		set_strut_partial, set_override_redirect;
};

static int16_t coordinate(int value) {
	return (int16_t)clamp_int(value, INT16_MIN, INT16_MAX);
}

static uint16_t side(int value, uint16_t fallback) {
	return value > 0 ? (uint16_t)min_int(value, INT16_MAX) : fallback;
}

static struct wlr_box from_x11(const struct x11_window *x11, struct wlr_box box) {
	box.x += x11->xwayland->layout->x;
	box.y += x11->xwayland->layout->y;
	return box;
}

// X11 programs place their menus by where they believe that they are, so they are told.
static void configure(struct window *window, struct wlr_box box) {
	struct x11_window *x11 = (struct x11_window *)window;
	struct wlr_xwayland_surface *xsurface = x11->xsurface;
	if (!window->mapped || xsurface->override_redirect) {
		return;
	}
	const struct x11_layout *layout = x11->xwayland->layout;
	struct wlr_box wanted = {coordinate(box.x - layout->x), coordinate(box.y - layout->y),
		side(box.width, xsurface->width), side(box.height, xsurface->height)};
	if (!wlr_box_equal(&wanted,
			&(struct wlr_box){xsurface->x, xsurface->y, xsurface->width, xsurface->height})) {
		wlr_xwayland_surface_configure(
			xsurface, (int16_t)wanted.x, (int16_t)wanted.y, wanted.width, wanted.height);
	}
	if (xsurface->fullscreen != window->fullscreen) {
		wlr_xwayland_surface_set_fullscreen(xsurface, window->fullscreen);
	}
	if (xsurface->maximized_vert != (window->tile == TILE_MAXIMIZED)) {
		wlr_xwayland_surface_set_maximized(xsurface, window->tile == TILE_MAXIMIZED);
	}
	if (xsurface->minimized != window->minimized) {
		wlr_xwayland_surface_set_minimized(xsurface, window->minimized);
	}
	// A dock takes X11's focus from the window, whereas a menu needs it to stay.
	struct wlr_surface *menu = window->shell->focused_menu;
	const struct wlr_xwayland_surface *rival =
		menu ? wlr_xwayland_surface_try_from_wlr_surface(menu) : NULL;
	bool activated = window->activated && (!rival || rival->override_redirect);
	if (x11->activated != activated) {
		x11->activated = activated;
		wlr_xwayland_surface_activate(xsurface, activated);
	}
}

static void close_window(struct window *window) {
	wlr_xwayland_surface_close(((struct x11_window *)window)->xsurface);
}

static const struct window_impl impl = {
	.configure = configure,
	.close = close_window,
};

struct wlr_xwayland_surface *x11_window_surface(const struct window *window) {
	return window && window->impl == &impl ? ((const struct x11_window *)window)->xsurface : NULL;
}

void x11_window_follow(struct window *window) {
	if (window->impl == &impl) {
		configure(window, window->asked);
	}
}

static struct wlr_box body_of(const struct wlr_xwayland_surface *xsurface) {
	return (struct wlr_box){
		0, 0, xsurface->surface->current.width, xsurface->surface->current.height};
}

static struct window *parent_of(const struct wlr_xwayland_surface *xsurface) {
	struct window *parent = xsurface->parent ? xsurface->parent->data : NULL;
	return parent && parent->mapped ? parent : NULL;
}

static void read_limits(struct x11_window *x11) {
	const xcb_size_hints_t *hints = x11->xsurface->size_hints;
	x11->window.limits = hints ? (struct size_limits){hints->min_width, hints->min_height,
									 hints->max_width, hints->max_height}
							   : (struct size_limits){0};
}

static void map_window(struct x11_window *x11) {
	struct window *window = &x11->window;
	struct wlr_xwayland_surface *xsurface = x11->xsurface;
	const xcb_size_hints_t *hints = xsurface->size_hints;
	const struct x11_atoms *atoms = &x11->xwayland->atoms;
	window->wants_decoration = x11_wants_decoration(atoms, xsurface);
	window->focus_policy = x11_focus_policy(atoms, xsurface);
	window->fullscreen = xsurface->fullscreen;
	window->tile =
		xsurface->maximized_horz && xsurface->maximized_vert ? TILE_MAXIMIZED : TILE_NONE;
	window->parent = parent_of(xsurface);
	// Many programs claim the position 0,0 without meaning it.
	window->placed = hints &&
		(hints->flags & XCB_ICCCM_SIZE_HINT_US_POSITION ||
			(hints->flags & XCB_ICCCM_SIZE_HINT_P_POSITION && (xsurface->x || xsurface->y)));
	window->floating = from_x11(
		x11, (struct wlr_box){xsurface->x, xsurface->y, xsurface->width, xsurface->height});
	const struct shell_output *screen =
		shell_output_nearest(window->shell, window->floating.x, window->floating.y);
	window->placed |=
		screen && !window->wants_decoration && wlr_box_equal(&window->floating, &screen->box);
	read_limits(x11);
	window_set_names(window, xsurface->class, xsurface->title);
	window_map(window, xsurface->surface, body_of(xsurface));
}

static void handle_map(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, map);
	xwayland_forget_stack(x11->xwayland);
	if (x11_is_managed(&x11->xwayland->atoms, x11->xsurface)) {
		map_window(x11);
	} else {
		x11_unmanaged_map(&x11->unmanaged, x11->xwayland, x11->xsurface);
	}
}

static void handle_unmap(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, unmap);
	// wlroots would take it to have the focus still, and not give it that when it is mapped again.
	wlr_xwayland_surface_activate(x11->xsurface, false);
	x11->activated = false;
	if (x11->window.mapped) {
		window_unmap(&x11->window);
	} else if (x11->unmanaged.descriptor.tree) {
		x11_unmanaged_unmap(&x11->unmanaged);
	}
}

static void handle_set_override_redirect(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_override_redirect);
	if (x11->window.mapped || x11->unmanaged.descriptor.tree) {
		handle_unmap(&x11->unmap, NULL);
		handle_map(&x11->map, NULL);
	}
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, commit);
	struct wlr_box body = body_of(x11->xsurface);
	if (x11->window.mapped) {
		x11->window.awaiting_client =
			body.width != x11->xsurface->width || body.height != x11->xsurface->height;
		read_limits(x11);
		window_commit(&x11->window, body);
	}
}

static void handle_associate(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, associate);
	struct wlr_surface *surface = x11->xsurface->surface;
	listener_add(&x11->map, &surface->events.map, handle_map);
	listener_add(&x11->unmap, &surface->events.unmap, handle_unmap);
	listener_add(&x11->commit, &surface->events.commit, handle_commit);
	// wlroots maps it at the next commit, and the only one may have overtaken the X11 message.
	if (wlr_surface_has_buffer(surface)) {
		wlr_surface_map(surface);
	}
}

static void handle_dissociate(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, dissociate);
	listener_remove(&x11->map);
	listener_remove(&x11->unmap);
	listener_remove(&x11->commit);
}

static void handle_request_configure(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_configure);
	const struct wlr_xwayland_surface_configure_event *event = data;
	struct window *window = &x11->window;
	struct wlr_xwayland_surface *xsurface = x11->xsurface;
	if (!window->mapped) {
		wlr_xwayland_surface_configure(xsurface, event->x, event->y, event->width, event->height);
		if (x11->unmanaged.descriptor.tree) {
			x11_unmanaged_update(&x11->unmanaged);
		}
		return;
	}
	if (!window->tile && !window->fullscreen) {
		window_request_box(window,
			from_x11(x11, (struct wlr_box){event->x, event->y, event->width, event->height}));
	}
	// It waits for an answer even if it gets nothing.
	wlr_xwayland_surface_configure(
		xsurface, xsurface->x, xsurface->y, xsurface->width, xsurface->height);
}

static void handle_request_move(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_move);
	window_request_grab(&x11->window, 0);
}

static void handle_request_resize(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_resize);
	window_request_grab(&x11->window, ((const struct wlr_xwayland_resize_event *)data)->edges);
}

static void handle_request_minimize(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_minimize);
	if (x11->window.mapped) {
		window_set_minimized(
			&x11->window, ((const struct wlr_xwayland_minimize_event *)data)->minimize);
	}
}

static void handle_request_maximize(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_maximize);
	window_set_tile(&x11->window,
		x11->xsurface->maximized_horz && x11->xsurface->maximized_vert ? TILE_MAXIMIZED
																	   : TILE_NONE);
}

static void handle_request_fullscreen(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_fullscreen);
	window_set_fullscreen(&x11->window, x11->xsurface->fullscreen);
}

// A program may pass the focus among its own windows, but not take it from another's.
static void handle_request_activate(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, request_activate);
	const struct wlr_xwayland_surface *focused = x11_window_surface(x11->window.shell->focused);
	bool is_theirs = focused && x11->xsurface->pid && focused->pid == x11->xsurface->pid;
	if (x11->window.mapped) {
		focus_request(&x11->window, is_theirs);
	} else if (x11->unmanaged.descriptor.tree && (is_theirs || !x11->window.shell->focused)) {
		x11_unmanaged_focus(&x11->unmanaged);
	}
}

static void handle_set_title(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_title);
	window_set_names(&x11->window, x11->xsurface->class, x11->xsurface->title);
}

static void handle_set_class(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_class);
	window_set_names(&x11->window, x11->xsurface->class, x11->xsurface->title);
}

static void handle_set_parent(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_parent);
	window_set_parent(&x11->window, parent_of(x11->xsurface));
}

static void handle_set_hints(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_hints);
	x11->window.focus_policy = x11_focus_policy(&x11->xwayland->atoms, x11->xsurface);
	if (x11->window.mapped && x11->xsurface->hints &&
		x11->xsurface->hints->flags & XCB_ICCCM_WM_HINT_X_URGENCY) {
		focus_request(&x11->window, false);
	}
}

static void handle_set_decorations(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_decorations);
	x11->window.wants_decoration = x11_wants_decoration(&x11->xwayland->atoms, x11->xsurface);
	window_apply(&x11->window);
}

static void handle_set_geometry(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_geometry);
	if (x11->unmanaged.descriptor.tree) {
		x11_unmanaged_update(&x11->unmanaged);
	}
}

static void handle_set_strut_partial(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, set_strut_partial);
	handle_set_geometry(&x11->set_geometry, NULL);
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct x11_window *x11 = wl_container_of(listener, x11, destroy);
	listener_remove(&x11->associate);
	listener_remove(&x11->dissociate);
	listener_remove(&x11->destroy);
	listener_remove(&x11->request_configure);
	listener_remove(&x11->request_move);
	listener_remove(&x11->request_resize);
	listener_remove(&x11->request_minimize);
	listener_remove(&x11->request_maximize);
	listener_remove(&x11->request_fullscreen);
	listener_remove(&x11->request_activate);
	listener_remove(&x11->set_title);
	listener_remove(&x11->set_class);
	listener_remove(&x11->set_parent);
	listener_remove(&x11->set_hints);
	listener_remove(&x11->set_decorations);
	listener_remove(&x11->set_geometry);
	listener_remove(&x11->set_strut_partial);
	listener_remove(&x11->set_override_redirect);
	x11->xsurface->data = NULL;
	window_finish(&x11->window);
	free(x11);
}

void x11_window_create(struct xwayland *xwayland, struct wlr_xwayland_surface *xsurface) {
	struct x11_window *x11 = xcalloc(1, sizeof(*x11));
	window_init(&x11->window, xwayland->shell, &impl);
	x11->xwayland = xwayland;
	x11->xsurface = xsurface;
	xsurface->data = x11;
	listener_add(&x11->associate, &xsurface->events.associate, handle_associate);
	listener_add(&x11->dissociate, &xsurface->events.dissociate, handle_dissociate);
	listener_add(&x11->destroy, &xsurface->events.destroy, handle_destroy);
	listener_add(
		&x11->request_configure, &xsurface->events.request_configure, handle_request_configure);
	listener_add(&x11->request_move, &xsurface->events.request_move, handle_request_move);
	listener_add(&x11->request_resize, &xsurface->events.request_resize, handle_request_resize);
	listener_add(
		&x11->request_minimize, &xsurface->events.request_minimize, handle_request_minimize);
	listener_add(
		&x11->request_maximize, &xsurface->events.request_maximize, handle_request_maximize);
	listener_add(
		&x11->request_fullscreen, &xsurface->events.request_fullscreen, handle_request_fullscreen);
	listener_add(
		&x11->request_activate, &xsurface->events.request_activate, handle_request_activate);
	listener_add(&x11->set_title, &xsurface->events.set_title, handle_set_title);
	listener_add(&x11->set_class, &xsurface->events.set_class, handle_set_class);
	listener_add(&x11->set_parent, &xsurface->events.set_parent, handle_set_parent);
	listener_add(&x11->set_hints, &xsurface->events.set_hints, handle_set_hints);
	listener_add(&x11->set_decorations, &xsurface->events.set_decorations, handle_set_decorations);
	listener_add(&x11->set_geometry, &xsurface->events.set_geometry, handle_set_geometry);
	listener_add(
		&x11->set_strut_partial, &xsurface->events.set_strut_partial, handle_set_strut_partial);
	listener_add(&x11->set_override_redirect, &xsurface->events.set_override_redirect,
		handle_set_override_redirect);
}

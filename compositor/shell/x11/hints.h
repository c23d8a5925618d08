// What ICCCM's and EWMH's hints make of an X11 window.
#pragma once

#include "compositor/shell/window.h"

#include <wlr/xwayland.h>

enum x11_type {
	X11_NORMAL,
	X11_SPLASH,
	// These place themselves, as do windows that override redirection.
	X11_DESKTOP,
	X11_DOCK,
	X11_POPUP, // a menu, a tooltip, a notification or the like
};

#define X11_TYPE_NAMES 14

struct x11_atoms {
	xcb_atom_t types[X11_TYPE_NAMES];
};

void x11_atoms_load(struct x11_atoms *atoms, xcb_connection_t *connection);

enum x11_type x11_type_of(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface);
bool x11_is_managed(const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface);
bool x11_wants_decoration(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface);
enum focus_policy x11_focus_policy(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface);

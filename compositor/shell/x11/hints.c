// What ICCCM's and EWMH's hints make of an X11 window.
#include "compositor/shell/x11/hints.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
	const char *name;
	enum x11_type type;
	bool is_main; // a program's own window, as against a helper
} types[X11_TYPE_NAMES] = {
	{"NORMAL", X11_NORMAL, true},
	{"DIALOG", X11_NORMAL, true},
	{"UTILITY", X11_NORMAL},
	{"TOOLBAR", X11_NORMAL},
	{"MENU", X11_NORMAL}, // one that has been torn off
	{"SPLASH", X11_SPLASH},
	{"DESKTOP", X11_DESKTOP},
	{"DOCK", X11_DOCK},
	{"DROPDOWN_MENU", X11_POPUP},
	{"POPUP_MENU", X11_POPUP},
	{"TOOLTIP", X11_POPUP},
	{"NOTIFICATION", X11_POPUP},
	{"COMBO", X11_POPUP},
	{"DND", X11_POPUP},
};

void x11_atoms_load(struct x11_atoms *atoms, xcb_connection_t *connection) {
	xcb_intern_atom_cookie_t cookies[X11_TYPE_NAMES];
	for (size_t i = 0; i < X11_TYPE_NAMES; i++) {
		char name[64];
		snprintf(name, sizeof(name), "_NET_WM_WINDOW_TYPE_%s", types[i].name);
		cookies[i] = xcb_intern_atom(connection, false, strlen(name), name);
	}
	for (size_t i = 0; i < X11_TYPE_NAMES; i++) {
		xcb_intern_atom_reply_t *reply = xcb_intern_atom_reply(connection, cookies[i], NULL);
		atoms->types[i] = reply ? reply->atom : XCB_ATOM_NONE;
		free(reply);
	}
}

// A window lists its types by preference, and may begin with some that only its desktop knows.
static size_t find_type(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface) {
	for (size_t listed = 0; listed < xsurface->window_type_len; listed++) {
		for (size_t i = 0; i < X11_TYPE_NAMES; i++) {
			if (xsurface->window_type[listed] == atoms->types[i]) {
				return i;
			}
		}
	}
	return 0;
}

enum x11_type x11_type_of(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface) {
	return xsurface->override_redirect ? X11_POPUP : types[find_type(atoms, xsurface)].type;
}

bool x11_is_managed(const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface) {
	return x11_type_of(atoms, xsurface) <= X11_SPLASH;
}

bool x11_wants_decoration(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface) {
	return x11_type_of(atoms, xsurface) == X11_NORMAL &&
		xsurface->decorations == WLR_XWAYLAND_SURFACE_DECORATIONS_ALL;
}

enum focus_policy x11_focus_policy(
	const struct x11_atoms *atoms, const struct wlr_xwayland_surface *xsurface) {
	enum wlr_xwayland_icccm_input_model model = wlr_xwayland_icccm_input_model(xsurface);
	if (model == WLR_ICCCM_INPUT_MODEL_NONE) {
		return FOCUS_NEVER;
	}
	if (xsurface->override_redirect) {
		return wlr_xwayland_or_surface_wants_focus(xsurface) ? FOCUS_ALWAYS : FOCUS_NEVER;
	}
	// A globally active program takes the focus or not when it is offered, and wlroots does not say
	// which. Java's frames and Wine's do.
	size_t type = find_type(atoms, xsurface);
	bool expects_keys = model != WLR_ICCCM_INPUT_MODEL_GLOBAL || types[type].is_main;
	return types[type].type == X11_NORMAL && expects_keys ? FOCUS_ALWAYS : FOCUS_ON_REQUEST;
}

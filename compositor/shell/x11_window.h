// An X11 window. One that overrides redirection, such as a menu or a tooltip, places itself and
// shows above the windows; any other is a window like the rest.
#pragma once

struct shell;
struct wlr_xwayland_surface;

void x11_window_create(struct shell *shell, struct wlr_xwayland_surface *xsurface);

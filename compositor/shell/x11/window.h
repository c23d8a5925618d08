// An X11 window. While it is mapped it is a window like the rest, or else an x11_unmanaged.
#pragma once

struct window;
struct wlr_xwayland_surface;
struct xwayland;

void x11_window_create(struct xwayland *xwayland, struct wlr_xwayland_surface *xsurface);

// NULL for a window of another protocol.
struct wlr_xwayland_surface *x11_window_surface(const struct window *window);
// Tells an X11 window where it is and whether it has the focus, if either has changed.
void x11_window_follow(struct window *window);

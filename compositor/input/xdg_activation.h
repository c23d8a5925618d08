// xdg-activation. A token moves the focus only if it stems from the user's latest press, and the
// user has not turned to something else since. Any other makes the window urgent.
#pragma once

struct seat;
struct wl_display;

struct xdg_activation *xdg_activation_create(struct wl_display *display, struct seat *seat);
void xdg_activation_destroy(struct xdg_activation *activation);

// The clipboard, the primary selection, and the icon of a drag.
#pragma once

struct seat;
struct wl_display;

struct selection *selection_create(struct wl_display *display, struct seat *seat);
void selection_destroy(struct selection *selection);

// Moves the icon of a drag, if there is one, to a point in the layout.
void selection_move_icon(struct selection *selection, double x, double y);

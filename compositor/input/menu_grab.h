// The grab that open menus hold on the seat.
#pragma once

#include <stdbool.h>

struct wlr_seat;
struct wlr_surface;

bool menu_grab_is_active(struct wlr_seat *seat);
// Whether the surface is a menu that has the grab, or the parent of one.
bool menu_grab_includes(struct wlr_seat *seat, const struct wlr_surface *surface);
// Ends the grab, if there is one, and tells each menu once, the topmost first.
void menu_grab_dismiss(struct wlr_seat *seat);

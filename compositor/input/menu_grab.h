// The grab that wlroots keeps for open menus. Only grabs.c uses this.
#pragma once

#include <stdbool.h>

struct wlr_surface;
struct wlr_xdg_popup_grab;
struct wlr_xdg_shell;

// NULL while no menu holds it. A drag may have the devices meanwhile.
struct wlr_xdg_popup_grab *menu_grab_find(struct wlr_xdg_shell *xdg_shell);
// Whether the surface is one of the menus, or the parent of one.
bool menu_grab_includes(const struct wlr_xdg_popup_grab *grab, const struct wlr_surface *surface);
// Takes the devices back after a drag.
void menu_grab_resume(struct wlr_xdg_popup_grab *grab);
// Tells each menu once, the topmost first, and gives up the devices.
void menu_grab_dismiss(struct wlr_xdg_popup_grab *grab);

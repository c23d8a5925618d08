// Decides who may grab the seat, and ends grabs. There are three kinds: open menus, a drag and
// drop, and the move or resize of a window.
//
// - A client's grab needs its own recent input.
// - None displaces a drag or a move, and no menu displaces another client's.
// - A change of the focus or a lock ends them all.
// - None takes keys, which always go to the surface that the shell has focused.
#pragma once

#include <stdbool.h>

struct seat;
struct wl_display;
struct wlr_surface;

struct grabs *grabs_create(struct wl_display *display, struct seat *seat);
void grabs_destroy(struct grabs *grabs);

// Call before a button or finger goes down on `surface`, which may be NULL. Outside the menus'
// client that dismisses them. True if the press is used up by that.
bool grabs_press(struct grabs *grabs, const struct wlr_surface *surface);
// Call after a button or finger has gone up or been lost.
void grabs_release(struct grabs *grabs);

// Whether a move or resize may begin. If so, the menus are dismissed.
bool grabs_admit_move(struct grabs *grabs);

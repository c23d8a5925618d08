// Where windows go. A floating window that can fit is kept whole in the room that bars leave on its
// screen. Only the user can put it over the edge, and that lasts until it gets another screen, or
// its screen another size. These are plain functions on a window's fields, and tell no client.
#pragma once

#include "compositor/shell/window.h"

// The box that a window's state calls for.
struct wlr_box placement_box(const struct window *window);

// Gives a new window its screen, workspace and floating box.
void placement_place(struct window *window);

// Keeps a box within the window's size limits, moving the given edges only.
struct wlr_box placement_within_limits(
	const struct window *window, struct wlr_box box, uint32_t moving_edges);

// Shrinks the floating box as far as the window allows, and moves it, until it is whole on its
// screen. True if that changed it.
bool placement_fit(struct window *window);

// The same when the room has changed, starting from the box that it had before it was last fitted.
void placement_refit(struct window *window);

// Refits it, or if the user placed it only keeps it in reach.
void placement_settle(struct window *window);

// Moves the floating box, if need be, so that its top edge can be grabbed on its screen.
void placement_keep_in_reach(struct window *window);

// Puts the window on the screen that the middle of its floating box is on. True if that is another.
bool placement_follow_box(struct window *window);

// To the same place on `screen`, which may be NULL.
void placement_move_to(struct window *window, struct shell_output *screen, int workspace);

// When screens come and go. `screen` may be NULL for placement_evict().
void placement_evict(struct window *window, struct shell_output *screen);
void placement_take_in(struct window *window, struct shell_output *screen);
void placement_return_home(struct window *window);

// The room for a tiled window with its frame.
struct wlr_box placement_tile_area(const struct shell_output *screen, enum tile tile);
// Gives a window that has just been placed the size and position that a rule names.
void placement_follow_rule(struct window *window, const struct rule *rule);

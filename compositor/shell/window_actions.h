// What can be done to a window that bears on others too: opening, closing, moving, maximising.
#pragma once

#include "compositor/shell/window.h"

// `body` is the part of the surface that is the window proper.
void window_map(struct window *window, struct wlr_surface *surface, struct wlr_box body);
void window_unmap(struct window *window);
void window_set_parent(struct window *window, struct window *parent);
// It asks to float there, and gets as near as keeps it whole on a screen.
void window_request_box(struct window *window, struct wlr_box box);

void window_set_tile(struct window *window, enum tile tile);
void window_set_fullscreen(struct window *window, bool fullscreen);
void window_set_minimized(struct window *window, bool minimized);
void window_set_on_top(struct window *window, bool on);
void window_set_all_workspaces(struct window *window, bool on);
// These two are the user's, and make it float. The position is the body's.
void window_move(struct window *window, int x, int y);
void window_resize(struct window *window, struct wlr_box box, uint32_t moving_edges);
// Its dialogs go with it.
void window_send(struct window *window, struct shell_output *screen, int workspace);

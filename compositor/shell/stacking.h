// Which windows are shown, in what order, and which was used last. These are plain functions on the
// shell's two lists of windows, and call nothing in wlroots.
#pragma once

#include "compositor/shell/window.h"

// True also if the two are the same.
bool window_descends_from(const struct window *younger, const struct window *elder);
// Whether its workspace is shown, and neither it nor a parent is minimised.
bool window_is_shown(const struct window *window);

// Raises the window, with its parents beneath it and its dialogs above.
void stacking_raise(struct window *window);
// Puts the windows that stay on top above the rest. They keep their order.
void stacking_lift_on_top(struct shell *shell);
// Whether, as the topmost such window, it says if its screen is fullscreen. A dialog does not.
bool stacking_decides_fullscreen(const struct window *window);

// Brings a window that is on all workspaces to the one that its screen shows. True if it moved.
bool stacking_follow_workspace(struct window *window);
// True if a window that is on every workspace is above it, as it may be from use on another.
bool stacking_is_beneath_visitor(const struct window *window);

void stacking_note_use(struct window *window);
// Of the windows shown there that take the focus by themselves. May be NULL.
struct window *stacking_last_used(const struct shell *shell, const struct shell_output *screen);
bool stacking_can_cycle_to(const struct window *window);
// The window after or before the focused one, by recent use. NULL if there is no other.
struct window *stacking_next_in_cycle(const struct shell *shell, bool backwards);

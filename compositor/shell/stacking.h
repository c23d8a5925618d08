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

void stacking_note_use(struct window *window);
// Of the windows shown there that take the focus by themselves. May be NULL.
struct window *stacking_last_used(const struct shell *shell, const struct shell_output *screen);
// The window after or before the focused one, by recent use. NULL if there is no other.
struct window *stacking_next_in_cycle(const struct shell *shell, bool backwards);

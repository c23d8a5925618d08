// Works out which surface has the keyboard: the locker's, a launcher's, a menu's or a window's.
#pragma once

#include "compositor/shell/window.h"

// Makes `window`, which may be NULL, the focused one, and tells it and the last.
void keyboard_focus_set_window(struct shell *shell, struct window *window);

// Replaces a focused window that has gone out of view, and announces any change of the surface.
void focus_update(struct shell *shell);

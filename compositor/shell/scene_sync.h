// Brings the scene and the keyboard focus into line with the shell's state, after any change to it.
#pragma once

#include "compositor/shell/window.h"

// Works out again what is shown and who has the keyboard, and asks for a frame.
void shell_sync(struct shell *shell);

// Stacks the scene as the list of windows has it, but with the family of `chosen` on top, if not
// NULL.
void scene_sync_stack(struct shell *shell, const struct window *chosen);

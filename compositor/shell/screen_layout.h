// Follows outputs as they come, go and change, and keeps their bars and windows laid out.
#pragma once

#include "compositor/shell/screen.h"

// Makes, moves and destroys screens to match the outputs.
void screens_follow_outputs(struct shell *shell);

// Its windows go to another screen, and come back if the output does.
void screen_destroy(struct screen *screen);
void screens_forget_absent(struct shell *shell);

// Lays out the layer surfaces, and refits the windows if that changes the room left.
void screen_arrange(struct screen *screen);
void screens_arrange(struct shell *shell);

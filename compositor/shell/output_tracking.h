// Follows outputs as they come, go and change, and keeps their bars and windows laid out.
#pragma once

#include "compositor/shell/shell_output.h"

// Makes, moves and destroys screens to match the outputs.
void shell_follow_outputs(struct shell *shell);

// Its windows go to another screen, and come back if the output does.
void shell_output_destroy(struct shell_output *screen);
void shell_outputs_forget_absent(struct shell *shell);

// Lays out the layer surfaces, and refits the windows if that changes the room left.
void shell_output_arrange(struct shell_output *screen);
void shell_arrange_all(struct shell *shell);

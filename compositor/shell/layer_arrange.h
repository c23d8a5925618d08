// Where layer-shell surfaces go on a screen, which are shown, and which take the keyboard.
#pragma once

#include "compositor/shell/layer_surface.h"
#include "compositor/shell/shell.h"

struct wlr_layer_surface_v1_state;

enum stratum layer_surface_stratum(const struct wlr_layer_surface_v1_state *state);
bool layer_surface_takes_keyboard(const struct layer_surface *layer_surface);

// Places a screen's surfaces and returns the room that they leave to windows.
struct wlr_box layer_surfaces_arrange(struct shell_output *screen);
// A fullscreen window puts bars out of sight.
void layer_surfaces_show(struct shell_output *screen);
void layer_surfaces_close(struct shell_output *screen);

// The topmost surface that demands the keyboard, or NULL.
struct layer_surface *layer_surfaces_find_exclusive(struct shell *shell);

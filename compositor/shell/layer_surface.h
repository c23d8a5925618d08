// A wlr-layer-shell surface: a wallpaper, bar, launcher or notification.
#pragma once

#include "compositor/shell/part.h"

#include <wayland-server-core.h>
#include <wlr/util/box.h>

struct screen;
struct shell;
struct wlr_layer_surface_v1;

struct layer_surface {
	struct part part;
	struct screen *screen;
	struct wl_list link; // struct screen.layer_surfaces, oldest first
	struct wlr_layer_surface_v1 *wlr;

	// private
	struct part menus; // holds its popups, above the windows
	struct wlr_box box;
	struct wl_listener commit, map, unmap, destroy;
};

void layer_surface_create(struct shell *shell, struct wlr_layer_surface_v1 *wlr);
bool layer_surface_takes_keyboard(const struct layer_surface *layer_surface);

// Places a screen's surfaces and returns the room that they leave to windows.
struct wlr_box layer_surfaces_arrange(struct screen *screen);
// A fullscreen window puts bars out of sight.
void layer_surfaces_show(struct screen *screen);
void layer_surfaces_restyle(struct screen *screen);
void layer_surfaces_close(struct screen *screen);

// The topmost surface that demands the keyboard, or NULL.
struct layer_surface *layer_surfaces_find_exclusive(struct shell *shell);

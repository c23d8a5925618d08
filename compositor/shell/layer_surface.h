// A wlr-layer-shell surface: a wallpaper, bar, launcher or notification.
#pragma once

#include "compositor/shell/scene_descriptor.h"

#include <wayland-server-core.h>
#include <wlr/util/box.h>

struct shell_output;
struct shell;
struct wlr_layer_surface_v1;

struct layer_surface {
	struct scene_descriptor descriptor;
	struct shell_output *screen;
	struct wl_list link; // struct shell_output.layer_surfaces, oldest first
	struct wlr_layer_surface_v1 *wlr;

	struct scene_descriptor menus; // holds its popups, above the windows
	struct wlr_box box;

	// private
	struct wl_listener commit, map, unmap, destroy;
};

void layer_surface_create(struct shell *shell, struct wlr_layer_surface_v1 *wlr);

void layer_surfaces_restyle(struct shell_output *screen);

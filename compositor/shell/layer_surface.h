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

	struct part menus; // holds its popups, above the windows
	struct wlr_box box;

	// private
	struct wl_listener commit, map, unmap, destroy;
};

void layer_surface_create(struct shell *shell, struct wlr_layer_surface_v1 *wlr);

void layer_surfaces_restyle(struct screen *screen);

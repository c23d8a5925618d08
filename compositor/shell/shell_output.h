// The shell's side of an enabled output: its workspaces, its bars and the room that they leave.
// Variables call it a screen, to tell it from the struct output that it belongs to.
#pragma once

#include <wayland-server-core.h>
#include <wlr/util/box.h>

struct output;
struct shell;
struct wlr_output;

struct shell_output {
	struct shell *shell;
	struct wl_list link; // struct shell.screens
	struct output *output;
	char *name;
	struct wlr_box box, usable; // in the layout
	int workspace; // from 1
	bool fullscreen; // its topmost window is
	struct wlr_surface *lock_surface; // mapped; may be NULL
	struct wl_list layer_surfaces; // struct layer_surface.link
};

// Keeps windows out of a box at the edge of a screen, for a dock that is no layer surface.
struct strut {
	struct wl_list link; // struct shell.struts
	struct wlr_box box;
	uint32_t edges; // enum wlr_edges; none if it keeps nothing free
};

// NULL if there is none.
struct shell_output *shell_output_of_output(struct shell *shell, const struct output *output);
struct shell_output *shell_output_of_wlr_output(
	struct shell *shell, const struct wlr_output *output);
struct shell_output *shell_output_nearest(struct shell *shell, double x, double y);

void shell_output_show_workspace(struct shell_output *screen, int workspace);

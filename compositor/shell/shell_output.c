// The shell's side of an enabled output: its workspaces, its bars and the room that they leave.
#include "compositor/shell/shell_output.h"

#include "compositor/shell/shell.h"

#include <math.h>
#include <wlr/types/wlr_output.h>

struct shell_output *shell_output_of_output(struct shell *shell, const struct output *output) {
	struct shell_output *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		if (screen->output == output) {
			return screen;
		}
	}
	return NULL;
}

struct shell_output *shell_output_of_wlr_output(
	struct shell *shell, const struct wlr_output *output) {
	return output ? shell_output_of_output(shell, output->data) : NULL;
}

struct shell_output *shell_output_nearest(struct shell *shell, double x, double y) {
	struct shell_output *screen, *nearest = NULL;
	double least = INFINITY;
	wl_list_for_each(screen, &shell->screens, link) {
		if (wlr_box_contains_point(&screen->box, x, y)) {
			return screen;
		}
		double edge_x = 0, edge_y = 0;
		wlr_box_closest_point(&screen->box, x, y, &edge_x, &edge_y);
		if (hypot(edge_x - x, edge_y - y) < least) {
			least = hypot(edge_x - x, edge_y - y);
			nearest = screen;
		}
	}
	return nearest;
}

void shell_output_show_workspace(struct shell_output *screen, int workspace) {
	if (screen->workspace != workspace) {
		screen->workspace = workspace;
		wl_signal_emit_mutable(&screen->shell->events.workspace, screen);
	}
}

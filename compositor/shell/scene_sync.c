// Brings the scene and the keyboard focus into line with the shell's state, after any change to it.
#include "compositor/shell/scene_sync.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/keyboard_focus.h"
#include "compositor/shell/layer_arrange.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/stacking.h"
#include <wlr/types/wlr_scene.h>

void scene_sync_stack(struct shell *shell, const struct window *chosen) {
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		wlr_scene_node_raise_to_top(&window->descriptor.tree->node);
	}
	wl_list_for_each(window, &shell->windows, link) {
		if (chosen &&
			(window_descends_from(chosen, window) || window_descends_from(window, chosen))) {
			wlr_scene_node_raise_to_top(&window->descriptor.tree->node);
		}
	}
}

void shell_sync(struct shell *shell) {
	struct shell_output *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		screen->fullscreen = false;
	}
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		if (stacking_follow_workspace(window)) {
			window_announce(window, WINDOW_CHANGED);
		}
		bool shown = window_is_shown(window);
		window_show(window, shown);
		if (shown && stacking_decides_fullscreen(window)) {
			window->screen->fullscreen = window->fullscreen;
		}
	}
	wl_list_for_each(screen, &shell->screens, link) {
		layer_surfaces_show(screen);
	}
	for (int i = 0; i < STRATUM_COUNT; i++) {
		wlr_scene_node_set_enabled(&shell->strata[i]->node, shell->locked == (i == STRATUM_LOCK));
	}
	focus_update(shell);
	wl_signal_emit_mutable(&shell->events.arranged, NULL);
	outputs_schedule(shell->outputs);
}

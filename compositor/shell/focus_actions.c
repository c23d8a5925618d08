// What moves the focus: a click, a request, a change of workspace, and Alt+Tab.
#include "compositor/shell/focus_actions.h"

#include "compositor/shell/hit_test.h"
#include "compositor/shell/keyboard_focus.h"
#include "compositor/shell/layer_arrange.h"
#include "compositor/shell/layer_surface.h"
#include "compositor/shell/scene_sync.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/stacking.h"
#include "compositor/shell/window.h"

static void stop_cycling(struct shell *shell) {
	if (shell->cycling) {
		shell->cycling = false;
		scene_sync_stack(shell, NULL);
	}
}

void focus_window(struct window *window) {
	struct shell *shell = window->shell;
	if (shell->cycling && shell->focused == window) {
		window->urgent = false;
		stacking_note_use(window);
	}
	stop_cycling(shell);
	for (struct window *each = window; each; each = each->parent) {
		if (each->minimized) {
			each->minimized = false;
			window_announce(each, WINDOW_CHANGED);
		}
	}
	if (window->screen) {
		shell->active_screen = window->screen;
		shell_output_show_workspace(window->screen, window->workspace);
	}
	stacking_raise(window);
	scene_sync_stack(shell, NULL);
	if (window->focus_policy != FOCUS_NEVER) {
		shell->focused_layer = NULL;
		shell->focused_menu = NULL;
		keyboard_focus_set_window(shell, window);
	}
	shell_sync(shell);
}

void focus_request(struct window *window, bool trusted) {
	if (trusted && !window->shell->locked) {
		focus_window(window);
	} else if (!window->activated && !window->urgent) {
		window->urgent = true;
		window_restyle(window);
		window_announce(window, WINDOW_CHANGED);
	}
}

void focus_hit(struct shell *shell, const struct hit *hit) {
	if (hit->window) {
		focus_window(hit->window);
	} else if (hit->focusable) {
		shell->focused_menu = hit->focusable->attrs.surface;
		shell_sync(shell);
	} else if (hit->layer_surface && layer_surface_takes_keyboard(hit->layer_surface)) {
		shell->focused_layer = hit->layer_surface;
		shell->focused_menu = NULL;
		shell_sync(shell);
	}
}

void focus_screen(struct shell_output *screen) {
	if (screen) {
		screen->shell->active_screen = screen;
		if (screen->shell->locked) {
			focus_update(screen->shell);
		}
	}
}

void focus_workspace(struct shell_output *screen, int workspace) {
	struct shell *shell = screen->shell;
	stop_cycling(shell);
	shell->focused_layer = NULL;
	shell->focused_menu = NULL;
	shell->active_screen = screen;
	shell_output_show_workspace(screen, workspace);
	struct window *window = stacking_last_used(shell, screen);
	if (window && stacking_is_beneath_visitor(window)) {
		stacking_raise(window);
		scene_sync_stack(shell, NULL);
	}
	keyboard_focus_set_window(shell, window);
	shell_sync(shell);
}

void focus_cycle(struct shell *shell, bool backwards) {
	struct window *window = stacking_next_in_cycle(shell, backwards);
	if (window) {
		shell->cycling = true;
		shell->focused_layer = NULL;
		shell->focused_menu = NULL;
		scene_sync_stack(shell, window);
		keyboard_focus_set_window(shell, window);
		shell_sync(shell);
	}
}

void focus_end_cycle(struct shell *shell) {
	if (shell->cycling && shell->focused) {
		focus_window(shell->focused);
	}
	stop_cycling(shell);
}

void focus_cancel_cycle(struct shell *shell) {
	stop_cycling(shell);
	keyboard_focus_set_window(shell, stacking_last_used(shell, shell->active_screen));
	shell_sync(shell);
}

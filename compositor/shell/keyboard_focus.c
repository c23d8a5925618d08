// Works out which surface has the keyboard: the locker's, a launcher's, a menu's or a window's.
#include "compositor/shell/keyboard_focus.h"

#include "compositor/shell/layer_arrange.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/stacking.h"
#include <wlr/types/wlr_xdg_shell.h>

void keyboard_focus_set_window(struct shell *shell, struct window *window) {
	struct window *old = shell->focused;
	if (old == window) {
		return;
	}
	shell->focused = window;
	if (old) {
		old->activated = false;
		window_apply(old);
		window_announce(old, WINDOW_CHANGED);
	}
	if (window) {
		window->activated = true;
		if (!shell->cycling) {
			window->urgent = false;
			stacking_note_use(window);
		}
		window_apply(window);
		window_announce(window, WINDOW_FOCUSED);
	}
}

// The active screen's, or else the one that has it, or else any.
static struct wlr_surface *find_lock_surface(const struct shell *shell) {
	if (shell->active_screen && shell->active_screen->lock_surface) {
		return shell->active_screen->lock_surface;
	}
	struct wlr_surface *found = NULL;
	const struct shell_output *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		if (screen->lock_surface && (!found || screen->lock_surface == shell->keyboard_focus)) {
			found = screen->lock_surface;
		}
	}
	return found;
}

static struct wlr_surface *find_keyboard_focus(struct shell *shell) {
	if (shell->locked) {
		return find_lock_surface(shell);
	}
	struct layer_surface *layer_surface = layer_surfaces_find_exclusive(shell);
	if (!layer_surface && shell->focused_menu) {
		return shell->focused_menu;
	}
	layer_surface = layer_surface ? layer_surface : shell->focused_layer;
	if (layer_surface) {
		return layer_surface->descriptor.attrs.surface;
	}
	return shell->focused ? shell->focused->descriptor.attrs.surface : NULL;
}

void focus_update(struct shell *shell) {
	if (shell->focused_layer && !layer_surface_takes_keyboard(shell->focused_layer)) {
		shell->focused_layer = NULL;
	}
	if (!shell->focused || !window_is_shown(shell->focused)) {
		keyboard_focus_set_window(shell, stacking_last_used(shell, shell->active_screen));
	}
	struct wlr_surface *surface = find_keyboard_focus(shell);
	const struct wlr_xdg_popup *popup =
		shell->focused_popup ? wlr_xdg_popup_try_from_wlr_surface(shell->focused_popup) : NULL;
	if (popup && popup->seat && surface == shell->popup_owner) {
		surface = shell->focused_popup;
	} else {
		shell->focused_popup = shell->popup_owner = NULL;
	}
	if (surface != shell->keyboard_focus) {
		shell->keyboard_focus = surface;
		wl_signal_emit_mutable(&shell->events.keyboard_focus, NULL);
	}
}

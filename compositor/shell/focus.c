#include "compositor/shell/focus.h"

#include "compositor/shell/layer_surface.h"
#include "compositor/shell/lock.h"
#include "compositor/shell/screen.h"
#include "compositor/shell/window.h"

#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_xdg_shell.h>

static void raise_one(struct window *window, struct wl_list *raised) {
	wl_list_remove(&window->link);
	wl_list_insert(raised->prev, &window->link);
	wlr_scene_node_raise_to_top(&window->part.tree->node);
}

// Raises `head` and then its descendants, which keep their order.
static void raise_family(struct window *head) {
	struct wl_list *windows = &head->shell->windows, raised;
	wl_list_init(&raised);
	raise_one(head, &raised);
	struct window *window, *next;
	wl_list_for_each_safe(window, next, windows, link) {
		if (window_descends_from(window, head)) {
			raise_one(window, &raised);
		}
	}
	wl_list_insert_list(windows->prev, &raised);
}

void focus_raise(struct window *window) {
	struct window *eldest = window;
	while (eldest->parent) {
		eldest = eldest->parent;
	}
	raise_family(eldest);
	if (eldest != window) {
		raise_family(window);
	}
}

static void note_use(struct window *window) {
	wl_list_remove(&window->recent_link);
	wl_list_insert(&window->shell->recent, &window->recent_link);
}

static void set_focused(struct shell *shell, struct window *window) {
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
			note_use(window);
		}
		window_apply(window);
		window_announce(window, WINDOW_FOCUSED);
	}
}

// Stacks the scene as the list of windows has it, but with one window's line on top, if not NULL.
static void preview(struct shell *shell, const struct window *chosen) {
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		wlr_scene_node_raise_to_top(&window->part.tree->node);
	}
	wl_list_for_each(window, &shell->windows, link) {
		if (chosen &&
			(window_descends_from(chosen, window) || window_descends_from(window, chosen))) {
			wlr_scene_node_raise_to_top(&window->part.tree->node);
		}
	}
}

static void stop_cycling(struct shell *shell) {
	if (shell->cycling) {
		shell->cycling = false;
		preview(shell, NULL);
	}
}

void focus_window(struct window *window) {
	struct shell *shell = window->shell;
	if (shell->cycling && shell->focused == window) {
		window->urgent = false;
		note_use(window);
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
		screen_show_workspace(window->screen, window->workspace);
	}
	focus_raise(window);
	if (window->focus_policy != FOCUS_NEVER) {
		shell->focused_layer = NULL;
		shell->focused_menu = NULL;
		set_focused(shell, window);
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
		shell->focused_menu = hit->focusable->role.surface;
		shell_sync(shell);
	} else if (hit->layer_surface && layer_surface_takes_keyboard(hit->layer_surface)) {
		shell->focused_layer = hit->layer_surface;
		shell->focused_menu = NULL;
		shell_sync(shell);
	}
}

void focus_screen(struct screen *screen) {
	if (screen) {
		screen->shell->active_screen = screen;
		if (screen->shell->locked) {
			focus_update(screen->shell);
		}
	}
}

static struct window *last_used_on(struct shell *shell, const struct screen *screen) {
	struct window *window;
	wl_list_for_each(window, &shell->recent, recent_link) {
		if (window->screen == screen && window_is_shown(window) &&
			window->focus_policy == FOCUS_ALWAYS) {
			return window;
		}
	}
	return NULL;
}

void focus_workspace(struct screen *screen, int workspace) {
	struct shell *shell = screen->shell;
	stop_cycling(shell);
	shell->active_screen = screen;
	screen_show_workspace(screen, workspace);
	set_focused(shell, last_used_on(shell, screen));
	shell_sync(shell);
}

static bool can_cycle_to(const struct window *window) {
	return window->screen && window->workspace == window->screen->workspace &&
		window->focus_policy != FOCUS_NEVER;
}

void focus_cycle(struct shell *shell, bool backwards) {
	struct window *window, *first = NULL, *last = NULL, *before = NULL, *after = NULL;
	bool passed = false;
	wl_list_for_each(window, &shell->recent, recent_link) {
		if (window == shell->focused) {
			passed = true;
			before = last;
		} else if (can_cycle_to(window)) {
			first = first ? first : window;
			after = passed && !after ? window : after;
			last = window;
		}
	}
	after = after ? after : first;
	before = before ? before : last;
	if (after && before) {
		window = backwards ? before : after;
		shell->cycling = true;
		shell->focused_layer = NULL;
		shell->focused_menu = NULL;
		preview(shell, window);
		set_focused(shell, window);
		shell_sync(shell);
	}
}

void focus_end_cycle(struct shell *shell) {
	if (shell->cycling && shell->focused) {
		focus_window(shell->focused);
	}
	stop_cycling(shell);
}

static struct wlr_surface *find_keyboard_focus(struct shell *shell) {
	if (shell->locked) {
		return lock_keyboard_focus(shell->lock);
	}
	struct layer_surface *layer_surface = layer_surfaces_find_exclusive(shell);
	if (!layer_surface && shell->focused_menu) {
		return shell->focused_menu;
	}
	layer_surface = layer_surface ? layer_surface : shell->focused_layer;
	if (layer_surface) {
		return layer_surface->part.role.surface;
	}
	return shell->focused ? shell->focused->part.role.surface : NULL;
}

void focus_update(struct shell *shell) {
	if (shell->focused_layer && !layer_surface_takes_keyboard(shell->focused_layer)) {
		shell->focused_layer = NULL;
	}
	if (!shell->focused || !window_is_shown(shell->focused)) {
		set_focused(shell, last_used_on(shell, shell->active_screen));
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

// Which windows are shown, in what order, and which was used last.
#include "compositor/shell/stacking.h"

#include "compositor/shell/shell_output.h"

bool window_descends_from(const struct window *younger, const struct window *elder) {
	while (younger && younger != elder) {
		younger = younger->parent;
	}
	return younger;
}

bool window_is_shown(const struct window *window) {
	const struct window *previewed = window->shell->cycling ? window->shell->focused : NULL;
	for (const struct window *each = window; each; each = each->parent) {
		if (each->minimized && !window_descends_from(previewed, each)) {
			return false;
		}
	}
	return window->screen && window->workspace == window->screen->workspace;
}

static void raise_one(struct window *window, struct wl_list *raised) {
	wl_list_remove(&window->link);
	wl_list_insert(raised->prev, &window->link);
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

static bool is_on_top(const struct window *window) {
	while (window && !window->on_top) {
		window = window->parent;
	}
	return window;
}

void stacking_lift_on_top(struct shell *shell) {
	struct wl_list raised;
	wl_list_init(&raised);
	struct window *window, *next;
	wl_list_for_each_safe(window, next, &shell->windows, link) {
		if (is_on_top(window)) {
			raise_one(window, &raised);
		}
	}
	wl_list_insert_list(shell->windows.prev, &raised);
}

bool stacking_decides_fullscreen(const struct window *window) {
	return window->fullscreen || (!window->parent && !window->on_top);
}

bool stacking_follow_workspace(struct window *window) {
	const struct window *each = window;
	while (each && !each->all_workspaces) {
		each = each->parent;
	}
	if (!each || !window->screen || window->workspace == window->screen->workspace) {
		return false;
	}
	window->workspace = window->screen->workspace;
	return true;
}

bool stacking_is_beneath_visitor(const struct window *window) {
	bool above = false;
	const struct window *each;
	wl_list_for_each(each, &window->shell->windows, link) {
		if (above && each->all_workspaces && each->screen == window->screen) {
			return true;
		}
		above |= each == window;
	}
	return false;
}

void stacking_raise(struct window *window) {
	struct window *eldest = window;
	while (eldest->parent) {
		eldest = eldest->parent;
	}
	raise_family(eldest);
	if (eldest != window) {
		raise_family(window);
	}
	stacking_lift_on_top(window->shell);
}

void stacking_note_use(struct window *window) {
	wl_list_remove(&window->recent_link);
	wl_list_insert(&window->shell->recent, &window->recent_link);
}

struct window *stacking_last_used(const struct shell *shell, const struct shell_output *screen) {
	struct window *window;
	wl_list_for_each(window, &shell->recent, recent_link) {
		if (window->screen == screen && window_is_shown(window) &&
			window->focus_policy == FOCUS_ALWAYS) {
			return window;
		}
	}
	return NULL;
}

bool stacking_can_cycle_to(const struct window *window) {
	return window->screen && window->workspace == window->screen->workspace &&
		window->focus_policy != FOCUS_NEVER;
}

struct window *stacking_next_in_cycle(const struct shell *shell, bool backwards) {
	struct window *window, *first = NULL, *last = NULL, *before = NULL, *after = NULL;
	bool passed = false;
	wl_list_for_each(window, &shell->recent, recent_link) {
		if (window == shell->focused) {
			passed = true;
			before = last;
		} else if (stacking_can_cycle_to(window)) {
			first = first ? first : window;
			after = passed && !after ? window : after;
			last = window;
		}
	}
	after = after ? after : first;
	before = before ? before : last;
	return backwards ? before : after;
}

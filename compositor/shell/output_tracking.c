// Follows outputs as they come, go and change, and keeps their bars and windows laid out.
#include "compositor/shell/output_tracking.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/layer_arrange.h"
#include "compositor/shell/placement.h"
#include "compositor/shell/scene_sync.h"
#include "util/alloc.h"
#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/edges.h>

static void refit_windows(struct shell_output *screen, bool resized) {
	struct window *window;
	wl_list_for_each(window, &screen->shell->windows, link) {
		if (window->screen != screen) {
			continue;
		}
		if (resized) {
			placement_refit(window);
		} else {
			placement_settle(window);
		}
		window_apply(window);
	}
}

static void leave_room(struct wlr_box *usable, const struct strut *strut) {
	struct wlr_box taken;
	if (!wlr_box_intersection(&taken, usable, &strut->box)) {
		return;
	}
	int left = strut->edges & WLR_EDGE_LEFT ? taken.x + taken.width : usable->x;
	int top = strut->edges & WLR_EDGE_TOP ? taken.y + taken.height : usable->y;
	int right = strut->edges & WLR_EDGE_RIGHT ? taken.x : usable->x + usable->width;
	int bottom = strut->edges & WLR_EDGE_BOTTOM ? taken.y : usable->y + usable->height;
	if (left < right && top < bottom) {
		*usable = (struct wlr_box){left, top, right - left, bottom - top};
	}
}

static struct wlr_box arrange_bars(struct shell_output *screen) {
	struct wlr_box usable = layer_surfaces_arrange(screen);
	const struct strut *strut;
	wl_list_for_each(strut, &screen->shell->struts, link) {
		leave_room(&usable, strut);
	}
	return usable;
}

void shell_output_arrange(struct shell_output *screen) {
	struct wlr_box usable = arrange_bars(screen);
	if (!wlr_box_equal(&usable, &screen->usable)) {
		screen->usable = usable;
		refit_windows(screen, false);
	}
	shell_sync(screen->shell);
}

void shell_arrange_all(struct shell *shell) {
	struct shell_output *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		shell_output_arrange(screen);
	}
}

static void set_box(struct shell_output *screen, struct wlr_box box) {
	struct window *window;
	wl_list_for_each(window, &screen->shell->windows, link) {
		if (window->screen == screen) {
			window->floating.x += box.x - screen->box.x;
			window->floating.y += box.y - screen->box.y;
		}
	}
	bool resized = box.width != screen->box.width || box.height != screen->box.height;
	screen->box = box;
	screen->usable = arrange_bars(screen);
	refit_windows(screen, resized);
}

// A screen whose output has gone is kept, empty, to remember its workspace.
static struct shell_output *take_absent(struct shell *shell, const char *name) {
	struct shell_output *screen;
	wl_list_for_each(screen, &shell->absent_screens, link) {
		if (strcmp(screen->name, name) == 0) {
			wl_list_remove(&screen->link);
			return screen;
		}
	}
	screen = xcalloc(1, sizeof(*screen));
	*screen = (struct shell_output){.shell = shell, .name = xstrdup(name), .workspace = 1};
	wl_list_init(&screen->layer_surfaces);
	return screen;
}

static void shell_output_create(struct shell *shell, struct output *output) {
	struct shell_output *screen = take_absent(shell, output->wlr_output->name);
	screen->output = output;
	screen->box = screen->usable = output->box;
	wl_list_insert(shell->screens.prev, &screen->link);
	if (!shell->active_screen) {
		shell->active_screen = screen;
	}
	wl_signal_emit_mutable(&shell->events.screens, NULL);
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		if (window->home.screen == screen) {
			placement_return_home(window);
			window_note_change(window);
		} else if (!window->screen) {
			placement_take_in(window, screen);
			window_note_change(window);
		}
	}
}

void shell_output_destroy(struct shell_output *screen) {
	if (!screen) {
		return;
	}
	struct shell *shell = screen->shell;
	layer_surfaces_close(screen);
	wl_list_remove(&screen->link);
	wl_list_insert(&shell->absent_screens, &screen->link);
	screen->output = NULL;
	screen->lock_surface = NULL;
	if (shell->active_screen == screen) {
		shell->active_screen = shell_output_nearest(shell, screen->box.x, screen->box.y);
	}
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		if (window->screen == screen) {
			placement_evict(window, shell->active_screen);
			window_note_change(window);
		}
	}
	wl_signal_emit_mutable(&shell->events.screens, NULL);
	shell_sync(shell);
}

void shell_follow_outputs(struct shell *shell) {
	struct output *output;
	wl_list_for_each(output, &shell->outputs->list, link) {
		struct shell_output *screen = shell_output_of_output(shell, output);
		if (wlr_box_empty(&output->box)) {
			shell_output_destroy(screen);
		} else if (!screen) {
			shell_output_create(shell, output);
		} else if (!wlr_box_equal(&screen->box, &output->box)) {
			set_box(screen, output->box);
		}
	}
	shell_sync(shell);
}

void shell_outputs_forget_absent(struct shell *shell) {
	struct shell_output *screen, *next;
	wl_list_for_each_safe(screen, next, &shell->absent_screens, link) {
		free(screen->name);
		free(screen);
	}
}

// The list of windows that shows during Alt+Tab.
#include "compositor/osd/window_list.h"

#include "compositor/shell/stacking.h"
#include "util/alloc.h"

#include <stdlib.h>

void window_list_update(struct panel *panel) {
	struct shell *shell = panel->shell;
	if (!shell->cycling || !shell->active_screen ||
		!auto_switch_is_on(shell->config->window_list, shell->headless)) {
		panel_hide(panel);
		return;
	}
	struct panel_row *rows = xcalloc(wl_list_length(&shell->recent) + 1, sizeof(*rows));
	struct panel_content content = {.rows = rows, .selected = -1, .scrolls = true};
	bool protected = false;
	const struct window *window;
	wl_list_for_each(window, &shell->recent, recent_link) {
		if (stacking_can_cycle_to(window)) {
			content.selected = window == shell->focused ? content.count : content.selected;
			rows[content.count++] = (struct panel_row){window->title ? window->title : "",
				window->minimized ? "minimised" : window->app_id};
			protected |= window->descriptor.attrs.no_capture;
		}
	}
	panel_show(panel, shell->active_screen, &content, protected);
	free(rows);
}

struct window *window_list_at(const struct panel *panel, double x, double y) {
	int row = panel_row_at(panel, x, y);
	struct window *window;
	wl_list_for_each(window, &panel->shell->recent, recent_link) {
		if (stacking_can_cycle_to(window) && row-- == 0) {
			return window;
		}
	}
	return NULL;
}

// The outputs as Xwayland sees them.
#include "compositor/shell/x11/output_layout.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/types/wlr_xdg_output_v1.h>
#include <wlr/xwayland.h>

static void handle_change(struct wl_listener *listener, void *data) {
	struct x11_layout *layout = wl_container_of(listener, layout, change);
	struct wlr_output_layout *real = layout->shell->outputs->layout;
	struct wlr_box extents;
	wlr_output_layout_get_box(real, NULL, &extents);
	layout->x = min_int(extents.x, 0);
	layout->y = min_int(extents.y, 0);
	struct wlr_output_layout_output *each, *next;
	wl_list_for_each_safe(each, next, &layout->shifted->outputs, link) {
		if (!wlr_output_layout_get(real, each->output)) {
			wlr_output_layout_remove(layout->shifted, each->output);
		}
	}
	wl_list_for_each(each, &real->outputs, link) {
		wlr_output_layout_add(
			layout->shifted, each->output, each->x - layout->x, each->y - layout->y);
	}
}

// It is one box for all outputs, so only bars at the layout's outer edges count.
static struct wlr_box find_work_area(const struct x11_layout *layout) {
	struct wlr_box all;
	wlr_output_layout_get_box(layout->shell->outputs->layout, NULL, &all);
	int left = all.x, top = all.y, right = all.x + all.width, bottom = all.y + all.height;
	const struct shell_output *screen;
	wl_list_for_each(screen, &layout->shell->screens, link) {
		const struct wlr_box *box = &screen->box, *usable = &screen->usable;
		left = box->x == all.x ? max_int(left, usable->x) : left;
		top = box->y == all.y ? max_int(top, usable->y) : top;
		if (box->x + box->width == all.x + all.width) {
			right = min_int(right, usable->x + usable->width);
		}
		if (box->y + box->height == all.y + all.height) {
			bottom = min_int(bottom, usable->y + usable->height);
		}
	}
	return (struct wlr_box){
		left - layout->x, top - layout->y, max_int(right - left, 1), max_int(bottom - top, 1)};
}

void x11_layout_publish(struct x11_layout *layout, struct wlr_xwayland *server, bool fresh) {
	struct wlr_box area = find_work_area(layout);
	if (fresh || !wlr_box_equal(&area, &layout->work_area)) {
		layout->work_area = area;
		wlr_xwayland_set_workareas(server, &area, 1);
		xcb_flush(wlr_xwayland_get_xwm_connection(server));
	}
}

struct x11_layout *x11_layout_create(struct wl_display *display, struct shell *shell) {
	struct x11_layout *layout = xcalloc(1, sizeof(*layout));
	layout->shell = shell;
	layout->shifted = allocated(wlr_output_layout_create(display));
	struct wlr_xdg_output_manager_v1 *manager =
		allocated(wlr_xdg_output_manager_v1_create(display, layout->shifted));
	layout->global = manager->global;
	listener_add(&layout->change, &shell->outputs->layout->events.change, handle_change);
	handle_change(&layout->change, NULL);
	return layout;
}

void x11_layout_destroy(struct x11_layout *layout) {
	listener_remove(&layout->change);
	free(layout);
}

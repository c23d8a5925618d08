// What Scrim shows of its own accord, and when each goes away again.
#include "compositor/osd/osd.h"

#include "compositor/osd/key_sheet.h"
#include "compositor/osd/window_list.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/placement.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/region.h"

#include <stdlib.h>
#include <wlr/types/wlr_scene.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#define WARNING_FACTOR 3
#define PREVIEW_MARGIN 6

static bool is_on(const struct osd *osd, struct condition value) {
	return auto_switch_is_on(value, osd->shell->headless) && !osd->shell->locked;
}

static int handle_notice_timer(void *data) {
	struct osd *osd = data;
	panel_hide(&osd->notice);
	return 0;
}

void osd_notify(struct osd *osd, const struct shell_output *screen, const char *text,
	const char *detail, double meter) {
	const struct config *config = osd->shell->config;
	screen = screen ? screen : osd->shell->active_screen;
	if (screen && is_on(osd, config->notices)) {
		struct panel_content content = {.heading = text,
			.rows = &(struct panel_row){detail},
			.count = detail != NULL,
			.selected = -1,
			.has_meter = meter >= 0,
			.meter = meter};
		panel_show(&osd->notice, screen, &content, false);
		wl_event_source_timer_update(osd->notice_timer, config->notice_time);
	}
}

void osd_warn(struct osd *osd, const char *text, const char *detail) {
	osd_notify(osd, NULL, text, detail, -1);
	if (panel_is_shown(&osd->notice)) {
		wl_event_source_timer_update(
			osd->notice_timer, WARNING_FACTOR * osd->shell->config->notice_time);
	}
}

static void show_keys(struct osd *osd) {
	if (osd->shell->active_screen && !osd->shell->locked) {
		key_sheet_show(&osd->sheet, osd->shell->active_screen, osd->nested);
	}
}

void osd_toggle_keys(struct osd *osd) {
	menu_close(&osd->menu);
	if (panel_is_shown(&osd->sheet)) {
		panel_hide(&osd->sheet);
	} else {
		show_keys(osd);
	}
}

void osd_welcome(struct osd *osd) {
	const struct config *config = osd->shell->config;
	if (is_on(osd, config->welcome) && (config->welcome.set || !config->is_users)) {
		show_keys(osd);
	}
}

void osd_open_menu_at(struct osd *osd, struct window *window, double x, double y) {
	if (is_on(osd, osd->shell->config->menus)) {
		panel_hide(&osd->sheet);
		menu_open(&osd->menu, window, (int)x, (int)y, false, osd->nested);
	}
}

void osd_open_menu(struct osd *osd, struct window *window) {
	const struct shell_output *screen = osd->shell->active_screen;
	if (screen && !osd->shell->locked) {
		const struct wlr_box *room = &screen->usable;
		panel_hide(&osd->sheet);
		menu_open(&osd->menu, window, window ? window->box.x : room->x + room->width / 3,
			window ? window->box.y : room->y + room->height / 3, true, osd->nested);
	}
}

bool osd_has_menu(const struct osd *osd) {
	return panel_is_shown(&osd->menu.panel);
}

void osd_preview_snap(
	struct osd *osd, struct window *window, const struct shell_output *screen, enum tile tile) {
	struct wlr_box box =
		tile ? box_grow(placement_tile_area(screen, tile), -PREVIEW_MARGIN) : (struct wlr_box){0};
	if (!wlr_box_empty(&box) && is_on(osd, osd->shell->config->snap_preview)) {
		panel_show_box(&osd->preview, box, &window->descriptor.tree->node);
	} else {
		panel_hide(&osd->preview);
	}
}

static void run_chosen(struct osd *osd, char *command) {
	if (command) {
		osd->run_command(command, osd->command_data);
		free(command);
	}
}

void osd_motion(struct osd *osd, double x, double y) {
	if (osd_has_menu(osd)) {
		menu_motion(&osd->menu, x, y);
	}
}

bool osd_press(struct osd *osd, double x, double y) {
	if (osd_has_menu(osd)) {
		menu_press(&osd->menu, x, y);
		return true;
	}
	bool on_panel = wlr_box_contains_point(&osd->sheet.box, x, y) ||
		wlr_box_contains_point(&osd->list.box, x, y);
	panel_hide(&osd->sheet);
	struct window *listed = window_list_at(&osd->list, x, y);
	if (listed) {
		focus_window(listed);
	}
	return on_panel;
}

void osd_release(struct osd *osd, double x, double y) {
	if (osd_has_menu(osd)) {
		run_chosen(osd, menu_release(&osd->menu, x, y));
	}
}

bool osd_key(struct osd *osd, uint32_t keysym) {
	if ((keysym >= XKB_KEY_Shift_L && keysym <= XKB_KEY_Hyper_R) ||
		keysym == XKB_KEY_ISO_Level3_Shift) {
		return false;
	}
	if (osd_has_menu(osd)) {
		run_chosen(osd, menu_key(&osd->menu, keysym));
		return true;
	}
	if (panel_is_shown(&osd->list) && keysym == XKB_KEY_Escape) {
		focus_cancel_cycle(osd->shell);
		return true;
	}
	bool closes_sheet = panel_is_shown(&osd->sheet) && keysym == XKB_KEY_Escape;
	panel_hide(&osd->sheet);
	return closes_sheet;
}

static void update_list(void *data) {
	struct osd *osd = data;
	osd->list_update = NULL;
	window_list_update(&osd->list);
}

// A little later, as a cycle that a command begins is over by then.
static void schedule_list(struct osd *osd) {
	if (!osd->shell->cycling) {
		panel_hide(&osd->list);
	} else if (!osd->list_update) {
		osd->list_update =
			allocated(wl_event_loop_add_idle(osd->shell->outputs->loop, update_list, osd));
	}
}

static void handle_arranged(struct wl_listener *listener, void *data) {
	struct osd *osd = wl_container_of(listener, osd, arranged);
	schedule_list(osd);
}

static void handle_window(struct wl_listener *listener, void *data) {
	struct osd *osd = wl_container_of(listener, osd, window);
	const struct window_event *event = data;
	if (event->change == WINDOW_OPENED) {
		panel_hide(&osd->sheet);
	} else if (event->change == WINDOW_CLOSED && event->window == osd->menu.window) {
		menu_close(&osd->menu);
	}
	schedule_list(osd);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct osd *osd = wl_container_of(listener, osd, keyboard_focus);
	menu_close(&osd->menu);
	panel_hide(&osd->sheet);
}

static void handle_workspace(struct wl_listener *listener, void *data) {
	struct osd *osd = wl_container_of(listener, osd, workspace);
	const struct shell_output *screen = data;
	menu_close(&osd->menu);
	panel_hide(&osd->sheet);
	char *text = xformat("Workspace %d", screen->workspace);
	osd_notify(osd, screen, text, NULL, -1);
	free(text);
}

void osd_hide_all(struct osd *osd) {
	menu_close(&osd->menu);
	panel_hide(&osd->notice);
	panel_hide(&osd->sheet);
	panel_hide(&osd->list);
	panel_hide(&osd->preview);
	wl_event_source_timer_update(osd->notice_timer, 0);
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct osd *osd = wl_container_of(listener, osd, lock);
	osd_hide_all(osd);
}

// A host desktop gives our window its size only after the start, when the sheet shows already.
static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct osd *osd = wl_container_of(listener, osd, outputs_change);
	menu_close(&osd->menu);
	if (panel_is_shown(&osd->sheet)) {
		show_keys(osd);
	}
}

struct osd *osd_create(struct shell *shell, bool nested, command_func run_command, void *data) {
	struct osd *osd = xcalloc(1, sizeof(*osd));
	*osd = (struct osd){
		.shell = shell,
		.nested = nested,
		.run_command = run_command,
		.command_data = data,
		.notice = {shell, "notice", PANEL_BOTTOM, .lets_input_through = true},
		.sheet = {shell, "keys", PANEL_CENTRE},
		.list = {shell, "windows", PANEL_CENTRE},
		.preview = {shell, "snap-preview"},
		.menu.panel = {shell, "menu", PANEL_AT_POINT},
	};
	osd->notice_timer =
		allocated(wl_event_loop_add_timer(shell->outputs->loop, handle_notice_timer, osd));
	listener_add(&osd->window, &shell->events.window, handle_window);
	listener_add(&osd->workspace, &shell->events.workspace, handle_workspace);
	listener_add(&osd->arranged, &shell->events.arranged, handle_arranged);
	listener_add(&osd->keyboard_focus, &shell->events.keyboard_focus, handle_keyboard_focus);
	listener_add(&osd->lock, &shell->events.lock, handle_lock);
	listener_add(&osd->outputs_change, &shell->outputs->events.change, handle_outputs_change);
	return osd;
}

void osd_destroy(struct osd *osd) {
	if (!osd) {
		return;
	}
	osd_hide_all(osd);
	event_source_clear(&osd->notice_timer);
	event_source_clear(&osd->list_update);
	listener_remove(&osd->window);
	listener_remove(&osd->workspace);
	listener_remove(&osd->arranged);
	listener_remove(&osd->keyboard_focus);
	listener_remove(&osd->lock);
	listener_remove(&osd->outputs_change);
	free(osd);
}

#include "compositor/control/command.h"
#include "compositor/control/report.h"
#include "compositor/input/seat.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/focus.h"
#include "compositor/shell/screen.h"
#include "compositor/shell/window.h"

#include <string.h>

static bool run_windows(struct call *call) {
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, "windows");
	struct window *window;
	wl_list_for_each(window, &call->desktop->shell->windows, link) {
		report_window(call->doc, yyjson_mut_arr_add_obj(call->doc, list), window);
	}
	return true;
}

static bool run_focus(struct call *call) {
	focus_window(call->window);
	return true;
}

static bool run_close(struct call *call) {
	call->window->impl->close(call->window);
	return true;
}

static bool parse_position(const char *text, struct value *value, struct error *error) {
	return parse_point(text, &value->x, &value->y, error);
}

static bool run_move(struct call *call) {
	window_move(call->window, call->values[0].x, call->values[0].y);
	return true;
}

static bool parse_window_size(const char *text, struct value *value, struct error *error) {
	return parse_size(text, 1, &value->x, &value->y, error);
}

static bool run_resize(struct call *call) {
	const struct wlr_box *box = &call->window->floating;
	window_resize(
		call->window, (struct wlr_box){box->x, box->y, call->values[0].x, call->values[0].y}, 0);
	return true;
}

static bool run_maximize(struct call *call) {
	bool on = toggled(&call->values[0], call->window->tile == TILE_MAXIMIZED);
	window_set_tile(call->window, on ? TILE_MAXIMIZED : TILE_NONE);
	return true;
}

static bool run_fullscreen(struct call *call) {
	window_set_fullscreen(call->window, toggled(&call->values[0], call->window->fullscreen));
	return true;
}

const struct command window_commands[] = {
	{"windows", "the windows, from the bottom up", run_windows, QUERY},
	{"window focus", "bring a window into view and give it the keyboard", run_focus, TAKES_WINDOW},
	{"window close", "ask a window to close", run_close, TAKES_WINDOW},
	{"window move", "put a window's corner at a place in the layout", run_move, TAKES_WINDOW,
		{{"X,Y", parse_position}}},
	{"window resize", "ask a window to take a size", run_resize, TAKES_WINDOW,
		{{"WxH", parse_window_size}}},
	{"window maximize", "fill the room that the bars leave", run_maximize, TAKES_WINDOW,
		{{.choices = off_on_toggle, .optional = true}}},
	{"window fullscreen", "fill the output", run_fullscreen, TAKES_WINDOW,
		{{.choices = off_on_toggle, .optional = true}}},
	{0},
};

// The commands about windows and workspaces.
#include "compositor/control/command.h"

#include "compositor/control/json_report.h"
#include "compositor/input/keyboard.h"
#include "compositor/input/seat.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "compositor/shell/window_actions.h"
#include "util/number.h"

#include <string.h>

static bool run_windows(struct call *call) {
	yyjson_mut_obj_add_bool(call->doc, call->result, "locked", call->desktop->shell->locked);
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

static bool run_minimize(struct call *call) {
	window_set_minimized(call->window, true);
	return true;
}

static bool run_on_top(struct call *call) {
	window_set_on_top(call->window, toggled(&call->values[0], call->window->on_top));
	return true;
}

static bool run_all_workspaces(struct call *call) {
	window_set_all_workspaces(
		call->window, toggled(&call->values[0], call->window->all_workspaces));
	return true;
}

static const char *const tiles[] = {"none", "left", "right", NULL};

static bool run_snap(struct call *call) {
	static const enum tile values[] = {TILE_NONE, TILE_LEFT, TILE_RIGHT};
	window_set_tile(call->window, values[call->values[0].number]);
	return true;
}

// While a modifier is held, further steps go on down the same list.
static bool cycle(struct call *call, bool backwards) {
	focus_cycle(call->desktop->shell, backwards);
	if (!keyboards_modifiers(call->desktop->seat->keyboards)) {
		focus_end_cycle(call->desktop->shell);
	}
	return true;
}

static bool run_next(struct call *call) {
	return cycle(call, false);
}

static bool run_previous(struct call *call) {
	return cycle(call, true);
}

// `number` is the workspace, or else `x` is a step.
static bool parse_workspace(const char *text, struct value *value, struct error *error) {
	value->x = (strcmp(text, "next") == 0) - (strcmp(text, "previous") == 0);
	return value->x || parse_int(text, 1, WORKSPACES, &value->number, error);
}

static int chosen_workspace(const struct value *value, int current) {
	return value->number ? value->number : clamp_int(current + value->x, 1, WORKSPACES);
}

static bool run_send_to_workspace(struct call *call) {
	struct window *window = call->window;
	window->all_workspaces = false;
	window_send(window, window->screen, chosen_workspace(&call->values[0], window->workspace));
	return true;
}

static bool run_send_to_output(struct call *call) {
	struct shell *shell = call->desktop->shell;
	struct window *window = call->window;
	const char *name = call->values[0].text;
	struct shell_output *screen = shell_output_of_output(shell, outputs_find(shell->outputs, name));
	if (!screen && window->screen && strcmp(name, "next") == 0) {
		struct wl_list *next = window->screen->link.next;
		screen = wl_container_of(next == &shell->screens ? next->next : next, screen, link);
	}
	if (!screen) {
		return fail(&call->error, "no enabled output is called '%s'", name);
	}
	window_send(window, screen, screen->workspace);
	if (window->activated) {
		focus_window(window);
	}
	return true;
}

static bool run_workspace(struct call *call) {
	struct output *output = call_output(call);
	struct shell_output *screen =
		output ? shell_output_of_output(call->desktop->shell, output) : NULL;
	if (screen) {
		focus_workspace(screen, chosen_workspace(&call->values[0], screen->workspace));
	}
	return screen || (output && fail(&call->error, "that output is disabled"));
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
	{"window minimize", "put a window away until it is focused again", run_minimize, TAKES_WINDOW},
	{"window on-top", "keep a window above the others", run_on_top, TAKES_WINDOW,
		{{.choices = off_on_toggle, .optional = true}}},
	{"window all-workspaces", "show a window on every workspace of its output", run_all_workspaces,
		TAKES_WINDOW, {{.choices = off_on_toggle, .optional = true}}},
	{"window snap", "fill one half of the output, or float again", run_snap, TAKES_WINDOW,
		{{.choices = tiles}}},
	{"window next", "focus the window that was used before this one", run_next},
	{"window previous", "the same, the other way round", run_previous},
	{"window workspace", "send a window to a workspace", run_send_to_workspace, TAKES_WINDOW,
		{{"N|next|previous", parse_workspace}}},
	{"window output", "send a window to another output", run_send_to_output, TAKES_WINDOW,
		{{"NAME|next"}}},
	{"workspace", "show a workspace, 1 to 9", run_workspace, TAKES_OUTPUT,
		{{"N|next|previous", parse_workspace}}},
	{0},
};

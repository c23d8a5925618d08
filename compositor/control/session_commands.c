// The commands about the session as a whole.
#include "compositor/control/command.h"
#include "compositor/control/json_report.h"
#include "compositor/input/grabs.h"
#include "compositor/input/seat.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "util/clock.h"
#include "util/log.h"

#include <wlr/backend/session.h>
#include <wlr/types/wlr_input_device.h>

static bool run_inputs(struct call *call) {
	static const char *const kinds[] = {[WLR_INPUT_DEVICE_KEYBOARD] = "keyboard",
		[WLR_INPUT_DEVICE_POINTER] = "pointer",
		[WLR_INPUT_DEVICE_TOUCH] = "touch",
		[WLR_INPUT_DEVICE_TABLET] = "tablet",
		[WLR_INPUT_DEVICE_TABLET_PAD] = "pad",
		[WLR_INPUT_DEVICE_SWITCH] = "switch"};
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, "inputs");
	const struct listed_device *device;
	wl_list_for_each(device, &call->desktop->seat->device_list, link) {
		yyjson_mut_val *item = yyjson_mut_arr_add_obj(call->doc, list);
		report_text(call->doc, item, "name", device->wlr->name);
		report_text(call->doc, item, "kind", kinds[device->wlr->type]);
	}
	return true;
}

static bool run_keys(struct call *call) {
	osd_toggle_keys(call->desktop->seat->osd);
	return true;
}

static const char *const menus[] = {"desktop", "window", NULL};

static bool run_menu(struct call *call) {
	struct window *window = call->values[0].number ? call->desktop->shell->focused : NULL;
	if (call->values[0].number && !window) {
		return fail(&call->error, "no window has the focus");
	}
	if (grabs_admit_move(call->desktop->seat->grabs)) {
		osd_open_menu(call->desktop->seat->osd, window);
	}
	return true;
}

static bool parse_vt(const char *text, struct value *value, struct error *error) {
	return parse_int(text, 1, 63, &value->number, error);
}

#define LONGEST_SWITCH (1000 * MILLISECOND) // none comes if that VT is ours

static bool run_vt(struct call *call) {
	struct wlr_session *session = call->desktop->backend->session;
	if (!session) {
		return fail(&call->error, "this session does not run on a console");
	}
	// Once the seat has switched, overlays could only go dark, over the other session's picture.
	call->desktop->outputs->timing.leaving_until = clock_now() + LONGEST_SWITCH;
	outputs_flatten(call->desktop->outputs);
	return wlr_session_change_vt(session, call->values[0].number) ||
		fail(&call->error, "the seat would not switch");
}

static bool run_watch(struct call *call) {
	call->watch = true;
	call->watch_frames = call->values[0].text;
	return true;
}

static bool run_reload(struct call *call) {
	bool ok = call->desktop->reload(call->desktop, &call->error);
	if (call->by_user && ok) {
		osd_notify(call->desktop->seat->osd, NULL, "Config reloaded", NULL, -1);
	} else if (call->by_user) {
		osd_warn(call->desktop->seat->osd, "The config has an error", call->error.text);
	}
	return ok;
}

static bool run_log_level(struct call *call) {
	log_set_level(call->values[0].number);
	return true;
}

static bool run_quit(struct call *call) {
	wl_display_terminate(call->desktop->display);
	return true;
}

static const char *const frames[] = {"frames", NULL};

const struct command session_commands[] = {
	{"inputs", "the input devices, by the names that the config uses", run_inputs, QUERY},
	{"keys", "show the sheet of bindings, or hide it", run_keys},
	{"menu", "open the desktop's menu, or the focused window's", run_menu, 0, {{.choices = menus}}},
	{"vt", "switch to another virtual terminal", run_vt, 0, {{"N", parse_vt}}},
	{"watch", "stream events as JSON lines, and with 'frames' each layer table", run_watch, QUERY,
		{{.choices = frames, .optional = true}}},
	{"reload", "read the config again; a broken one changes nothing", run_reload},
	{"log-level", "how much to write to standard error", run_log_level, 0,
		{{.choices = log_level_names}}},
	{"quit", "end the session", run_quit, IMMEDIATE},
	{"help", "this list", command_help, QUERY},
	{0},
};

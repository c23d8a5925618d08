// The commands about the session as a whole.
#include "compositor/control/command.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "util/clock.h"
#include "util/launcher.h"
#include "util/log.h"

#include <wlr/backend/session.h>

static bool run_exec(struct call *call) {
	if (!call->rest[1]) {
		return launcher_run_shell(call->desktop->launcher, call->rest[0], &call->error);
	}
	return launcher_run(call->desktop->launcher, call->rest, NULL, NULL, &call->error);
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
	return call->desktop->reload(call->desktop, &call->error);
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
	{"exec", "start a program; a single word goes to the shell", run_exec,
		.rest_name = "COMMAND..."},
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

// The one table of commands, which key bindings and scrimctl share.
#pragma once

#include "util/parse.h"
#include "util/picture.h"

#include <wayland-server-core.h>
#include <yyjson.h>

// What commands act on.
struct desktop {
	struct backend *backend;
	struct outputs *outputs;
	struct shell *shell;
	struct seat *seat;
	struct brightness *brightness;
	struct launcher *launcher;
	struct wl_display *display;
	bool (*reload)(struct desktop *desktop, struct error *error);
};

struct value {
	const char *text; // NULL for an optional argument that was left out
	int number; // also the index of a choice, and the sign of a level
	int x, y;
	double level;
};

struct argument {
	const char *name; // for help; NULL shows the choices
	bool (*parse)(
		const char *text, struct value *value, struct error *error); // NULL takes any text
	const char *const *choices;
	bool optional;
};

#define MAX_ARGUMENTS 2

enum command_flags {
	TAKES_OUTPUT = 1 << 0, // --output NAME
	TAKES_WINDOW = 1 << 1, // --app-id ID or --id N
	TAKES_PANEL = 1 << 2, // --panel
	QUERY = 1 << 3, // it changes nothing, so it is no use in a binding
	IMMEDIATE = 1 << 4, // answered without waiting for the next frame
};

struct call {
	struct desktop *desktop;
	const struct command *command;
	struct value values[MAX_ARGUMENTS];
	char *const *rest; // what follows them; ends with NULL
	const char *output_name, *app_id;
	int window_id;
	struct window *window; // the one named, or else the focused one
	bool panel;
	bool by_user; // from a binding or a menu
	bool declined; // it failed as what it needs is not installed

	yyjson_mut_doc *doc;
	yyjson_mut_val *result; // an object
	struct picture picture; // sent after the result
	bool watch, watch_frames;
	struct error error;
};

struct command {
	const char *name; // one or two words
	const char *summary;
	bool (*run)(struct call *call);
	enum command_flags flags;
	struct argument arguments[MAX_ARGUMENTS];
	// For a command that takes any number of further words.
	const char *rest_name;
	bool (*check_rest)(char *const *words, struct error *error);
};

// Each ends with an empty command.
extern const struct command composition_commands[], brightness_commands[], output_commands[],
	window_commands[], program_commands[], session_commands[];

// Fills in the call from `words`, which it then points into.
bool command_parse(char *const *words, struct call *call);
// Sets `doc` and `result`, also when it fails.
bool command_run(struct call *call, struct desktop *desktop);
void call_finish(struct call *call);

// For a binding's line of text.
bool command_check_line(const char *line, struct error *error);
// False if it declined.
bool command_run_line(struct desktop *desktop, const char *line);

bool command_help(struct call *call);

// The output named, or else the active one. Sets the call's error if there is none.
struct output *call_output(struct call *call);
// True for the output named, or for any if none is.
bool call_selects_output(const struct call *call, const struct output *output);

// A switch that is left out toggles.
extern const char *const off_on_toggle[];
bool toggled(const struct value *value, bool current);

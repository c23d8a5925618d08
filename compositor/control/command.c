// The one table of commands, which key bindings and scrimctl share.
#include "compositor/control/command.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"
#include "util/suggest.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/log.h>

static const struct command *const tables[] = {composition_commands, brightness_commands,
	output_commands, window_commands, program_commands, session_commands};

const char *const off_on_toggle[] = {"off", "on", "toggle", NULL};

bool toggled(const struct value *value, bool current) {
	return !value->text || value->number == 2 ? !current : value->number;
}

static bool is_argument(const struct argument *argument) {
	return argument->name || argument->choices;
}

// The caller frees it.
static char *usage_of(const struct command *command) {
	char *text = NULL;
	size_t length = 0;
	FILE *stream = allocated(open_memstream(&text, &length));
	fputs(command->name, stream);
	for (size_t i = 0; i < MAX_ARGUMENTS && is_argument(&command->arguments[i]); i++) {
		const struct argument *argument = &command->arguments[i];
		fprintf(
			stream, " %s%s", argument->optional ? "[" : "", argument->name ? argument->name : "");
		for (size_t c = 0; !argument->name && argument->choices[c]; c++) {
			fprintf(stream, "%s%s", c ? "|" : "", argument->choices[c]);
		}
		fputs(argument->optional ? "]" : "", stream);
	}
	if (command->rest_name) {
		fprintf(stream, " %s", command->rest_name);
	}
	fputs(command->flags & TAKES_PANEL ? " [--panel]" : "", stream);
	fputs(command->flags & TAKES_OUTPUT ? " [--output NAME]" : "", stream);
	fputs(command->flags & TAKES_WINDOW ? " [--app-id ID|--id N]" : "", stream);
	fclose(stream);
	return allocated(text);
}

bool command_help(struct call *call) {
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, "commands");
	for (size_t t = 0; t < LENGTH(tables); t++) {
		for (const struct command *command = tables[t]; command->name; command++) {
			yyjson_mut_val *item = yyjson_mut_arr_add_obj(call->doc, list);
			char *usage = usage_of(command);
			yyjson_mut_obj_add_str(call->doc, item, "name", command->name);
			yyjson_mut_obj_add_strcpy(call->doc, item, "usage", usage);
			yyjson_mut_obj_add_str(call->doc, item, "summary", command->summary);
			free(usage);
		}
	}
	return true;
}

// How many of `words` make up the command's name; 0 if they do not.
static int match_name(const struct command *command, char *const *words) {
	size_t first = strcspn(command->name, " ");
	if (strlen(words[0]) != first || strncmp(words[0], command->name, first) != 0) {
		return 0;
	}
	if (!command->name[first]) {
		return 1;
	}
	return words[1] && strcmp(words[1], command->name + first + 1) == 0 ? 2 : 0;
}

static int find_command(char *const *words, struct call *call) {
	char typed[64];
	snprintf(
		typed, sizeof(typed), "%s%s%s", words[0], words[1] ? " " : "", words[1] ? words[1] : "");
	struct suggestion suggestion = {.typed = typed};
	int longest = 0;
	for (size_t t = 0; t < LENGTH(tables); t++) {
		for (const struct command *command = tables[t]; command->name; command++) {
			int length = match_name(command, words);
			if (length > longest) {
				longest = length;
				call->command = command;
			}
			suggestion.typed = strchr(command->name, ' ') ? typed : words[0];
			suggestion_consider(&suggestion, command->name);
		}
	}
	if (!longest) {
		error_set(&call->error, "there is no command '%s' (scrimctl help lists them)", typed);
		suggestion_append(&suggestion, &call->error);
	}
	return longest;
}

// Returns how many words the option takes up, or 0 for an error.
static int parse_option(char *const *words, struct call *call) {
	enum command_flags flags = call->command->flags;
	const char *name = words[0];
	if (flags & TAKES_PANEL && strcmp(name, "--panel") == 0) {
		call->panel = true;
		return 1;
	}
	bool output = flags & TAKES_OUTPUT && strcmp(name, "--output") == 0;
	bool app_id = flags & TAKES_WINDOW && strcmp(name, "--app-id") == 0;
	bool id = flags & TAKES_WINDOW && strcmp(name, "--id") == 0;
	if (!output && !app_id && !id) {
		return fail(&call->error, "there is no option %s", name);
	}
	if (!words[1]) {
		return fail(&call->error, "%s needs a value", name);
	}
	call->output_name = output ? words[1] : call->output_name;
	call->app_id = app_id ? words[1] : call->app_id;
	return !id || parse_int(words[1], 1, INT_MAX, &call->window_id, &call->error) ? 2 : 0;
}

static bool parse_value(
	const struct argument *argument, const char *text, struct value *value, struct error *error) {
	value->text = text;
	if (argument->choices) {
		return parse_choice(text, argument->choices, &value->number, error);
	}
	return !argument->parse || argument->parse(text, value, error);
}

static bool parse_arguments(char *const *words, struct call *call) {
	const struct command *command = call->command;
	size_t count = 0;
	while (*words) {
		bool wanted = count < MAX_ARGUMENTS && is_argument(&command->arguments[count]);
		int used = 1;
		if (!wanted && command->rest_name) {
			break;
		}
		if (strncmp(*words, "--", 2) == 0) {
			used = parse_option(words, call);
		} else if (!wanted) {
			return fail(&call->error, "'%s' is one word too many", *words);
		} else {
			used =
				parse_value(&command->arguments[count], *words, &call->values[count], &call->error);
			count++;
		}
		if (!used) {
			return false;
		}
		words += used;
	}
	call->rest = words;
	bool lacks_argument = count < MAX_ARGUMENTS && is_argument(&command->arguments[count]) &&
		!command->arguments[count].optional;
	if (lacks_argument || (command->rest_name && !*words)) {
		return fail(&call->error, "something is missing");
	}
	return !command->check_rest || command->check_rest(words, &call->error);
}

bool command_parse(char *const *words, struct call *call) {
	*call = (struct call){0};
	if (!words[0]) {
		return fail(&call->error, "the command is missing");
	}
	int length = find_command(words, call);
	if (!length) {
		return false;
	}
	if (parse_arguments(words + length, call)) {
		return true;
	}
	char *usage = usage_of(call->command);
	error_set(&call->error, "%s; usage: %s", call->error.text, usage);
	free(usage);
	return false;
}

static struct window *find_window(struct call *call) {
	struct shell *shell = call->desktop->shell;
	if (!call->app_id && !call->window_id) {
		error_set(&call->error, "no window has the focus");
		return shell->focused;
	}
	struct window *window;
	wl_list_for_each(window, &shell->recent, recent_link) {
		if ((!call->window_id || window->id == (uint32_t)call->window_id) &&
			(!call->app_id || (window->app_id && strcmp(window->app_id, call->app_id) == 0))) {
			return window;
		}
	}
	error_set(&call->error, "there is no such window (scrimctl windows lists them)");
	return NULL;
}

bool command_run(struct call *call, struct desktop *desktop) {
	call->desktop = desktop;
	call->doc = allocated(yyjson_mut_doc_new(NULL));
	call->result = yyjson_mut_obj(call->doc);
	if (call->output_name && !outputs_find(desktop->outputs, call->output_name)) {
		return fail(&call->error, "there is no output called '%s'", call->output_name);
	}
	if (call->command->flags & TAKES_WINDOW) {
		call->window = find_window(call);
		return call->window && call->command->run(call);
	}
	return call->command->run(call);
}

void call_finish(struct call *call) {
	yyjson_mut_doc_free(call->doc);
	free(call->picture.pixels);
	*call = (struct call){0};
}

// All that follows "exec" is one word, for the shell.
static bool parse_line(char *line, struct words *words, struct call *call) {
	size_t first = strcspn(line, " \t");
	if (first == strlen("exec") && strncmp(line, "exec", first) == 0 && line[first]) {
		line[first] = 0;
		*words = (struct words){.at = {line, line + first + 1}, .count = 2};
	} else if (!parse_words(line, words, &call->error)) {
		return false;
	}
	return command_parse(words->at, call) &&
		(!(call->command->flags & QUERY) ||
			fail(&call->error, "'%s' only reports, so it cannot be bound; use 'exec scrimctl ...'",
				call->command->name));
}

bool command_check_line(const char *line, struct error *error) {
	char *copy = xstrdup(line);
	struct words words;
	struct call call = {0};
	bool ok = parse_line(copy, &words, &call);
	*error = call.error;
	free(copy);
	return ok;
}

bool command_run_line(struct desktop *desktop, const char *line) {
	char *copy = xstrdup(line); // a reload frees `line`
	struct words words;
	struct call call = {0};
	bool ok = parse_line(copy, &words, &call);
	call.by_user = true;
	if (!ok || !command_run(&call, desktop)) {
		wlr_log(WLR_INFO, "%s: %s", copy, call.error.text);
	}
	bool declined = call.declined;
	call_finish(&call);
	free(copy);
	return !declined;
}

bool call_selects_output(const struct call *call, const struct output *output) {
	return !call->output_name || strcmp(call->output_name, output->wlr_output->name) == 0;
}

struct output *call_output(struct call *call) {
	if (call->output_name) {
		return outputs_find(call->desktop->outputs, call->output_name);
	}
	const struct shell_output *screen = call->desktop->shell->active_screen;
	if (!screen) {
		error_set(&call->error, "no output is enabled");
	}
	return screen ? screen->output : NULL;
}

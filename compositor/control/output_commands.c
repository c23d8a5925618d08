// The commands about outputs and virtual displays.
#include "compositor/control/command.h"
#include "compositor/control/json_report.h"
#include "compositor/display/virtual/virtual_display.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/shell_output.h"

#include <wlr/types/wlr_output.h>

static bool matches_any(const struct output_config *section, const struct outputs *outputs) {
	const struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		struct output_identity identity = output_identify(output);
		if (output_section_matches(section, &identity)) {
			return true;
		}
	}
	return false;
}

static bool run_outputs(struct call *call) {
	yyjson_mut_obj_add_bool(
		call->doc, call->result, "lid_closed", call->desktop->outputs->lid_closed);
	yyjson_mut_val *list = yyjson_mut_obj_add_arr(call->doc, call->result, "outputs");
	struct output *output;
	wl_list_for_each(output, &call->desktop->outputs->list, link) {
		report_output(call->doc, yyjson_mut_arr_add_obj(call->doc, list), output,
			shell_output_of_output(call->desktop->shell, output));
	}
	const struct config *config = call->desktop->outputs->config;
	list = yyjson_mut_obj_add_arr(call->doc, call->result, "unmatched_sections");
	for (size_t i = 0; i < config->output_count; i++) {
		if (!matches_any(&config->outputs[i], call->desktop->outputs)) {
			yyjson_mut_arr_add_strcpy(call->doc, list, config->outputs[i].named.name);
		}
	}
	return true;
}

static struct output *named_output(struct call *call, bool must_be_virtual) {
	const char *name = call->values[0].text;
	struct output *output = outputs_find(call->desktop->outputs, name);
	if (!output || (must_be_virtual && !output_is_virtual(output->wlr_output))) {
		error_set(&call->error, "there is no %s called '%s'",
			must_be_virtual ? "virtual display" : "output", name);
		return NULL;
	}
	return output;
}

static bool apply_pairs(char *const *words, struct output_config *settings, struct error *error) {
	for (; words[0]; words += 2) {
		if (!words[1]) {
			return fail(error, "'%s' needs a value", words[0]);
		}
		if (!output_config_set(settings, words[0], words[1], error)) {
			return false;
		}
	}
	return true;
}

static bool check_pairs(char *const *words, struct error *error) {
	return apply_pairs(words, &(struct output_config){0}, error);
}

static bool run_set(struct call *call) {
	struct output *output = named_output(call, false);
	if (!output) {
		return false;
	}
	struct output_config settings = output->settings;
	return apply_pairs(call->rest, &settings, &call->error) &&
		output_configure(output, &settings, &call->error);
}

static bool run_power(struct call *call) {
	bool ok = true;
	struct output *output;
	wl_list_for_each(output, &call->desktop->outputs->list, link) {
		if (call_selects_output(call, output)) {
			ok &=
				output_set_power(output, toggled(&call->values[0], output->powered), &call->error);
		}
	}
	return ok;
}

static bool run_lid(struct call *call) {
	outputs_set_lid(call->desktop->outputs, call->values[0].number);
	return true;
}

static bool parse_display(const char *text, struct value *value, struct error *error) {
	return virtual_options_parse(text, &(struct virtual_options){0}, error);
}

static bool run_add(struct call *call) {
	struct virtual_options options;
	virtual_options_parse(call->values[0].text, &options, &call->error);
	struct wlr_output *output =
		virtual_display_add(call->desktop->backend->virtual_displays, &options, &call->error);
	if (output) {
		report_text(call->doc, call->result, "name", output->name);
	}
	return output;
}

static bool run_remove(struct call *call) {
	struct output *output = named_output(call, true);
	if (output) {
		wlr_output_destroy(output->wlr_output);
	}
	return output;
}

static bool parse_count(const char *text, struct value *value, struct error *error) {
	return parse_int(text, 0, 1000000, &value->number, error);
}

static bool run_fail(struct call *call) {
	struct output *output = named_output(call, true);
	if (output) {
		virtual_display_fail_commits(output->wlr_output, call->values[1].number);
	}
	return output;
}

static const char *const lid_states[] = {"open", "closed", NULL};

const struct command output_commands[] = {
	{"outputs", "each output's mode, place and workspace", run_outputs, QUERY},
	{"output set", "change an output, with the keys of the config's [output]", run_set, 0,
		{{"NAME"}}, "KEY VALUE...", check_pairs},
	{"output power", "turn outputs off or on, keeping their windows", run_power, TAKES_OUTPUT,
		{{.choices = off_on_toggle}}},
	{"lid", "act as if the laptop's lid had moved", run_lid, 0, {{.choices = lid_states}}},
	{"display add", "plug in a virtual display, written as for --display", run_add, 0,
		{{"WxH[@HZ][,OPTION=VALUE]...", parse_display}}},
	{"display remove", "unplug a virtual display", run_remove, 0, {{"NAME"}}},
	{"display fail", "make a virtual display fail its next commits on planes", run_fail, 0,
		{{"NAME"}, {"COUNT", parse_count}}},
	{0},
};

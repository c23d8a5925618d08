// The commands about backlights.
#include "compositor/brightness/brightness.h"
#include "compositor/brightness/output_brightness.h"
#include "compositor/brightness/override_surface.h"
#include "compositor/control/command.h"
#include "compositor/control/json_report.h"
#include "compositor/input/seat.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>

static bool parse_level(const char *text, struct value *value, struct error *error) {
	value->number = (text[0] == '+') - (text[0] == '-');
	return parse_fraction(text + (value->number != 0), &value->level, error);
}

static bool parse_limit(const char *text, struct value *value, struct error *error) {
	value->level = 1;
	return strcmp(text, "off") == 0 || parse_fraction(text, &value->level, error);
}

static bool parse_dim(const char *text, struct value *value, struct error *error) {
	return text[0] == '+' || text[0] == '-' ? fail(error, "a dim is a level, not a step")
											: parse_limit(text, value, error);
}

static bool parse_window_level(const char *text, struct value *value, struct error *error) {
	value->level = -1;
	return strcmp(text, "off") == 0 || parse_level(text, value, error);
}

static bool for_each_light(
	struct call *call, void (*act)(struct call *, struct output_brightness *)) {
	struct output_brightness *light;
	wl_list_for_each(light, &call->desktop->brightness->lights, link) {
		if (call_selects_output(call, light->output)) {
			act(call, light);
		}
	}
	if (!(call->command->flags & QUERY)) {
		brightness_update(call->desktop->brightness);
	}
	return true;
}

static void get(struct call *call, struct output_brightness *light) {
	yyjson_mut_val *item =
		yyjson_mut_arr_add_obj(call->doc, yyjson_mut_obj_get(call->result, "outputs"));
	report_light(call->doc, item, light);
	report_light_details(call->doc, item, light);
}

static void set(struct call *call, struct output_brightness *light) {
	const struct value *value = &call->values[0];
	if (value->number) {
		backlight_step_base(light->backlight, value->number * value->level);
	} else {
		backlight_set_base(light->backlight, value->level);
	}
}

static void limit(struct call *call, struct output_brightness *light) {
	light->backlight->input.limit = call->values[0].level;
}

static void dim(struct call *call, struct output_brightness *light) {
	light->backlight->input.dim = call->values[0].level;
}

static void reclaim(struct call *call, struct output_brightness *light) {
	brightness_reclaim(light);
}

static bool run_get(struct call *call) {
	yyjson_mut_obj_add_arr(call->doc, call->result, "outputs");
	return for_each_light(call, get);
}

// Shows the level of the active output, or else of the first that has a backlight.
static void notify(struct call *call) {
	struct shell *shell = call->desktop->shell;
	const struct output_brightness *each, *light = NULL;
	wl_list_for_each(each, &call->desktop->brightness->lights, link) {
		bool is_active = shell->active_screen && shell->active_screen->output == each->output;
		if (call_selects_output(call, each->output) && each->device && (!light || is_active)) {
			light = each;
		}
	}
	if (!light) {
		osd_notify(call->desktop->seat->osd, NULL, "No backlight was found", NULL, -1);
		return;
	}
	const struct backlight *backlight = light->backlight;
	double level = (double)arbiter_base(&backlight->input) / backlight->input.max;
	const char *holder = light->history[0].holder;
	char *text = xformat("Brightness %.0f%%", 100 * level);
	char *detail = holder ? xformat("%s holds the backlight", holder) : NULL;
	osd_notify(call->desktop->seat->osd, shell_output_of_output(shell, light->output), text, detail,
		level);
	free(detail);
	free(text);
}

static bool run_set(struct call *call) {
	for_each_light(call, set);
	if (call->by_user) {
		notify(call);
	}
	return true;
}

static bool run_limit(struct call *call) {
	return for_each_light(call, limit);
}

static bool run_dim(struct call *call) {
	return for_each_light(call, dim);
}

static void notify_of_window(struct call *call, const struct override_surface *requester) {
	struct osd *osd = call->desktop->seat->osd;
	if (!requester->light || !requester->light->device) {
		osd_notify(osd, NULL, "No backlight was found", NULL, -1);
		return;
	}
	bool own = requester->source == SOURCE_USER;
	double level = requester->override.level;
	char *text =
		own ? xformat("Window brightness %.0f%%", 100 * level) : xstrdup("Window brightness off");
	osd_notify(osd, call->window->screen, text, requester->name, own ? level : -1);
	free(text);
}

// A step starts from what the output shows, or from the level that the user gave the window.
static bool step_window(
	struct call *call, const struct override_surface *requester, double *level) {
	if (!requester->light) {
		return fail(&call->error, "the window has not been in view; give it a level, not a step");
	}
	const struct backlight *backlight = requester->light->backlight;
	const struct override *override = &requester->override;
	int max = backlight->input.max;
	int from = requester->source == SOURCE_USER ? level_to_raw(override->level, max)
												: backlight->ruling.uncapped;
	*level = (double)backlight_step(backlight, from, call->values[0].number * *level) / max;
	return true;
}

static bool run_window(struct call *call) {
	struct brightness *brightness = call->desktop->brightness;
	struct override_surface *requester =
		override_surface_get(brightness, call->window->descriptor.attrs.surface);
	override_surface_refresh(requester);
	double level = call->values[0].level;
	bool ok = !call->values[0].number || step_window(call, requester, &level);
	if (ok) {
		override_surface_set_user_level(requester, level);
	}
	brightness_update(brightness);
	if (ok && call->by_user) {
		notify_of_window(call, requester);
	}
	return ok;
}

static bool run_reclaim(struct call *call) {
	return for_each_light(call, reclaim);
}

const struct command brightness_commands[] = {
	{"brightness", "the same as brightness get", run_get, QUERY | TAKES_OUTPUT},
	{"brightness get", "each output's level, and why it has it", run_get, QUERY | TAKES_OUTPUT},
	{"brightness set", "set the user's level, or step it in perceived brightness", run_set,
		TAKES_OUTPUT, {{"N%|+N%|-N%", parse_level}}},
	{"brightness limit", "cap the level, as for heat or battery", run_limit, TAKES_OUTPUT,
		{{"N%|off", parse_limit}}},
	{"brightness dim", "cap the level until the next input", run_dim, TAKES_OUTPUT,
		{{"N%|off", parse_dim}}},
	{"brightness reclaim", "dismiss the overrides that are in view", run_reclaim, TAKES_OUTPUT},
	{"window brightness", "give a window a level of its own, while it is in view", run_window,
		TAKES_WINDOW, {{"N%|+N%|-N%|off", parse_window_level}}},
	{0},
};

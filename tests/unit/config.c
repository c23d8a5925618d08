#include "config/config.h"

#include "compositor/control/command.h"
#include "tests/unit/unit.h"
#include "util/alloc.h"

#include <string.h>

static struct config *parse(const char *text, struct error *error) {
	return config_parse("f", text, strlen(text), command_check_line, error);
}

static void every_default_binding_is_a_command(void **state) {
	struct config *config = config_default();
	assert_int_equal(config->corner_radius, 10);
	assert_true(config->binding_count > 0);
	for (size_t i = 0; i < config->binding_count; i++) {
		struct error error;
		if (!command_check_line(config->bindings[i].command, &error)) {
			fail_msg("%s", error.text);
		}
	}
	config_destroy(config);
}

static void errors_name_the_line_and_the_cause(void **state) {
	static const char *const cases[][2] = {
		{"[appearance]\n\ncorner-radius = big",
			"f:3: corner-radius: 'big' is not a whole number from 0 to 1000"},
		{"[appearance]\ncorner_radius = 1",
			"f:2: [appearance] has no key 'corner_radius'; did you mean 'corner-radius'?"},
		{"[apearance]", "f:1: there is no section [apearance]; did you mean 'appearance'?"},
		{"planes = on", "f:1: 'planes' comes before any [section]"},
		{"[composition]\nplanes\nplanes = maybe", "f:2: expected 'key = value' or a [section]"},
		{"[composition", "f:1: the section's ] is missing"},
		{"[rule]", "f:1: this section needs a name: [rule NAME]"},
		{"[bindings]\nMod+Nope = quit",
			"f:2: 'Nope' is not the name of a key, such as q, Return, F1 or plus"},
		{"[bindings]\nMod+q = planes", "f:2: something is missing; usage: planes off|on|toggle"},
		{"[bindings]\nMod+q = layers",
			"f:2: 'layers' only reports, so it cannot be bound; use 'exec scrimctl ...'"},
	};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct error error;
		assert_null(parse(cases[i][0], &error));
		assert_string_equal(error.text, cases[i][1]);
	}
}

static void later_rules_win_key_by_key(void **state) {
	struct error error;
	struct config *config = parse("[rule all]\ncorner-radius = 3\nblur-radius = 8\n"
								  "[rule video]\napp-id = mpv*\ncorner-radius = 0\nplanes = off\n"
								  "[rule bar]\nnamespace = waybar\nblur-radius = 20\n",
		&error);
	assert_non_null(config);
	struct rule rule = config_for_surface(config, &(struct rule_subject){.app_id = "mpv2"});
	assert_true(rule.corner_radius == 0 && rule.blur_radius == 8 && !rule.planes);
	rule = config_for_surface(config, &(struct rule_subject){0});
	assert_true(rule.corner_radius == 3 && rule.planes);
	rule = config_for_surface(config, &(struct rule_subject){.namespace = "waybar"});
	assert_true(rule.corner_radius == UNSET && rule.blur_radius == 20);
	config_destroy(config);
}

UNIT_MAIN(cmocka_unit_test(every_default_binding_is_a_command),
	cmocka_unit_test(errors_name_the_line_and_the_cause),
	cmocka_unit_test(later_rules_win_key_by_key))

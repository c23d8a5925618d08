#include "config/config.h"

#include "compositor/control/command.h"
#include "tests/unit/unit.h"
#include "util/alloc.h"

#include <stdlib.h>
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
		{"[appearance]\ncornerradius = 1",
			"f:2: [appearance] has no key 'cornerradius'; did you mean 'corner-radius'?"},
		{"[backlight]\nkey-ramp = 2px",
			"f:2: key-ramp: '2px' is not a time from 0 to 60000 ms, such as 200ms or 3s"},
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

static void values_in_the_forms_that_people_type(void **state) {
	struct error error;
	struct config *config =
		parse("[appearance]\ncorner_radius = 12px\nbackground = #f80\n"
			  "focused-title = 203040\nurgent-border = #1234\n"
			  "[backlight]\nkey-ramp = 200ms\noverride-ramp = 1,5 s\n"
			  "[composition]\nflatten-after = 3s\nplanes = disabled\n"
			  "[keyboard]\nmodifier = Mod4\n"
			  "[output A]\nscale = 150%\nmode = 1920x1080@60Hz\nposition = "
			  "1920 0\nadaptive_sync = enabled\n"
			  "[output B]\nmode = preferred\nscale = 2x\nposition = 1px 2px\ntransform = 90deg\n"
			  "[keyboard]\nrepeat-rate = 30Hz\n[composition]\nsearch-time = 2ms\n"
			  "[appearance]\nfocused-text = 0x102030\n"
			  "[rule a]\napp_id = foot\n",
			&error);
	assert_non_null(config);
	assert_true(config->corner_radius == 12 && config->background == 0xffff8800);
	assert_true(config->focused.title == 0xff203040 && config->urgent_border == 0x44112233);
	assert_true(config->key_ramp == 200 && config->override_ramp == 1500);
	assert_true(config->flatten_after == 3000 && !config->planes);
	assert_int_equal(config->modifier, MODIFIER_SUPER);
	const struct output_config *output = &config->outputs[0];
	assert_true(output->scale == 1.5 && output->mode.refresh == 60000 && output->adaptive_sync);
	assert_true(output->position.x == 1920 && output->position.y == 0);
	output++;
	assert_true(!output->mode.width && output->scale == 2 && output->position.y == 2);
	assert_true(output->transform == 1 && config->repeat_rate == 30);
	assert_int_equal(config->focused.text, 0xff102030);
	assert_string_equal(config->rules[0].app_id, "foot");
	config_destroy(config);
}

static void keys_by_the_names_that_people_type(void **state) {
	static const char *const cases[][2] = {{"Mod+Enter", "Mod+Return"},
		{"Control+Esc", "Ctrl+Escape"}, {"Mod4+Del", "Super+Delete"}, {"Mod1+PgUp", "Alt+Prior"},
		{"Mod+/", "Mod+slash"}, {"Mod+=", "Mod+equal"}, {"Mod + =", "Mod+equal"},
		{"Mod++", "Mod+plus"}, {"Mod+:", "Mod+colon"}, {"Mod+;", "Mod+semicolon"},
		{"Mod+#", "Mod+numbersign"}, {"Mod+Ö", "Mod+odiaeresis"}};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		// The second replaces the first only if they are the same keys.
		struct error error;
		char *text = xformat("[bindings]\n%s = exec old\n%s = exec a=b", cases[i][1], cases[i][0]);
		struct config *config = parse(text, &error);
		assert_non_null(config);
		assert_string_equal(config->bindings[config->binding_count - 1].command, "exec a=b");
		assert_true(config->bindings[config->binding_count - 2].is_default);
		config_destroy(config);
		free(text);
	}
}

static void an_output_matches_by_connector_or_by_the_words_on_the_monitor(void **state) {
	static const struct {
		char *pattern;
		bool matches;
	} cases[] = {{"HDMI-A-1", true}, {"HDMI*", true}, {"Dell Inc. U2720Q", true},
		{"Dell Inc. DELL U2720Q 8XK1", true}, {"8XK1", true}, {"*u27*", true}, {"Dell*", true},
		{"D*", false}, {"Dell Inc. U2720", false}, {"Dell Inc. U2720Q 9ZZ9", false}, {"", false}};
	struct output_identity dell = {"HDMI-A-1", "Dell Inc.", "DELL U2720Q", "8XK1"};
	for (size_t i = 0; i < LENGTH(cases); i++) {
		struct output_config section = {.named.name = cases[i].pattern};
		if (output_section_matches(&section, &dell) != cases[i].matches) {
			fail_msg("[output %s]", cases[i].pattern);
		}
	}
}

UNIT_MAIN(cmocka_unit_test(values_in_the_forms_that_people_type),
	cmocka_unit_test(keys_by_the_names_that_people_type),
	cmocka_unit_test(an_output_matches_by_connector_or_by_the_words_on_the_monitor),
	cmocka_unit_test(every_default_binding_is_a_command),
	cmocka_unit_test(errors_name_the_line_and_the_cause),
	cmocka_unit_test(later_rules_win_key_by_key))

// Works out what the sections with names say about one output or surface.
#include "config/keys.h"
#include "util/alloc.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const struct section *known_section(const char *name) {
	struct error unused;
	return section_find(name, &unused);
}

static bool matches(const char *pattern, const char *text) {
	return !pattern || (text && fnmatch(pattern, text, 0) == 0);
}

// Such a pattern means connectors alone, or D* would also be every monitor of Dell's.
static bool could_be_connector(const char *pattern) {
	static const char *const kinds[] = {"DP", "eDP", "HDMI-A", "DVI-D", "DVI-I", "VGA", "LVDS",
		"DSI", "DPI", "Virtual", "HEADLESS", "WL", "X11"};
	for (size_t i = 0; i < 9 * LENGTH(kinds); i++) {
		char name[16];
		snprintf(name, sizeof(name), "%s-%zu", kinds[i / 9], i % 9 + 1);
		if (matches(pattern, name)) {
			return true;
		}
	}
	return false;
}

static bool has_word(const char *text, const char *pattern) {
	char *copy = xstrdup(text ? text : "Unknown"), *rest = copy; // as sway writes what is missing
	bool found = false;
	for (const char *word; !found && (word = strtok_r(NULL, " ", &rest));) {
		found = fnmatch(pattern, word, FNM_CASEFOLD) == 0;
	}
	free(copy);
	return found;
}

// Word by word, since models often repeat the make: "Dell Inc. DELL U2720Q".
bool output_section_matches(
	const struct output_config *section, const struct output_identity *output) {
	const char *pattern = section->named.name;
	if (matches(pattern, output->name)) {
		return true;
	}
	char *copy = xstrdup(pattern), *rest = copy;
	bool found = pattern[strspn(pattern, " ")] && (output->make || output->model) &&
		!could_be_connector(pattern);
	for (const char *word; found && (word = strtok_r(NULL, " ", &rest));) {
		found = has_word(output->make, word) || has_word(output->model, word) ||
			has_word(output->serial, word);
	}
	free(copy);
	return found;
}

static struct output_config merge_outputs(
	const struct config *config, const struct output_identity *output) {
	struct output_config result = {.enabled = true, .scale = 1, .transform = UNSET};
	for (size_t i = 0; i < config->output_count; i++) {
		if (output_section_matches(&config->outputs[i], output)) {
			section_overlay(known_section("output"), &result, &config->outputs[i]);
		}
	}
	return result;
}

struct output_config config_for_output(
	const struct config *config, const struct output_identity *output) {
	struct output_config result = merge_outputs(config, output);
	// The result outlives the config.
	result.backlight = (struct backlight_choice){0};
	result.touchscreen = NULL;
	return result;
}

struct backlight_choice config_for_backlight(
	const struct config *config, const struct output_identity *output) {
	return merge_outputs(config, output).backlight;
}

bool config_maps_touchscreen(
	const struct config *config, const struct output_identity *output, const char *device) {
	const char *pattern = merge_outputs(config, output).touchscreen;
	return pattern && matches(pattern, device);
}

struct input_config config_for_input(const struct config *config, const char *name, bool touchpad) {
	struct input_config result = {.enabled = true,
		.pointer = touchpad ? config->touchpad : config->mouse,
		.keymap = config->keymap};
	for (size_t i = 0; name && i < config->input_count; i++) {
		const struct input_config *section = &config->inputs[i];
		// Names such as "AT Keyboard [2]" have characters that mean something in a pattern.
		if (strcmp(section->named.name, name) == 0 ||
			fnmatch(section->named.name, name, FNM_CASEFOLD) == 0) {
			result.keymap.variant = section->keymap.layout ? NULL : result.keymap.variant;
			section_overlay(known_section("input"), &result, section);
		}
	}
	return result;
}

bool output_config_set(
	struct output_config *output, const char *key, const char *value, struct error *error) {
	if (strncasecmp(key, "backlight", strlen("backlight")) == 0 ||
		strcasecmp(key, "touchscreen") == 0) {
		return fail(error, "%s can be set only in the config", key);
	}
	return section_set(known_section("output"), output, key, value, error);
}

bool output_config_is_valid(const struct output_config *output) {
	const struct mode *mode = &output->mode;
	const struct position *position = &output->position;
	return output->scale >= MIN_SCALE && output->scale <= MAX_SCALE && mode->width >= 0 &&
		mode->width <= MAX_SIDE && mode->height >= 0 && mode->height <= MAX_SIDE &&
		!mode->width == !mode->height && mode->refresh >= 0 && mode->refresh <= 1000 * MAX_HERTZ &&
		llabs(position->x) <= MAX_OFFSET && llabs(position->y) <= MAX_OFFSET;
}

struct rule config_for_surface(const struct config *config, const struct rule_subject *subject) {
	struct rule result = {.corner_radius = UNSET,
		.blur_radius = UNSET,
		.opacity = 1,
		.planes = true,
		.capture = true,
		.brightness = UNSET,
		.max_brightness = 1,
		.allow_brightness = true};
	for (size_t i = 0; i < config->rule_count; i++) {
		const struct rule *rule = &config->rules[i];
		// Only a rule that names a namespace is about layer-shell surfaces.
		if (!rule->namespace == !subject->namespace &&
			matches(rule->namespace, subject->namespace) &&
			matches(rule->app_id, subject->app_id) && matches(rule->title, subject->title) &&
			(!rule->fullscreen.set || rule->fullscreen.value == subject->fullscreen)) {
			section_overlay(known_section("rule"), &result, rule);
		}
	}
	return result;
}

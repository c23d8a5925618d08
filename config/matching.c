// Works out what the sections with names say about one output or surface.
#include "config/keys.h"

#include <fnmatch.h>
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

static struct output_config merge_outputs(const struct config *config, const char *name) {
	struct output_config result = {.enabled = true, .scale = 1, .transform = UNSET};
	for (size_t i = 0; i < config->output_count; i++) {
		if (matches(config->outputs[i].named.name, name)) {
			section_overlay(known_section("output"), &result, &config->outputs[i]);
		}
	}
	return result;
}

struct backlight_choice config_for_backlight(const struct config *config, const char *name) {
	return merge_outputs(config, name).backlight;
}

struct output_config config_for_output(const struct config *config, const char *name) {
	struct output_config result = merge_outputs(config, name);
	result.backlight = (struct backlight_choice){0}; // the result outlives the config
	return result;
}

bool output_config_set(
	struct output_config *output, const char *key, const char *value, struct error *error) {
	if (strncasecmp(key, "backlight", strlen("backlight")) == 0) {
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

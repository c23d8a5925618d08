// Compiles the keymap that the config and the environment name.
#include "config/config.h"

#include <stdlib.h>
#include <string.h>
#include <xkbcommon/xkbcommon.h>

static struct xkb_keymap *compile(struct xkb_rule_names names, bool with_environment) {
	struct xkb_context *context =
		xkb_context_new(with_environment ? XKB_CONTEXT_NO_FLAGS : XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
	if (!context) {
		return NULL;
	}
	xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL); // we say it more briefly
	struct xkb_keymap *keymap =
		xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
	xkb_context_unref(context);
	return keymap;
}

static struct xkb_rule_names names_of(const struct keymap_config *config) {
	return (struct xkb_rule_names){
		NULL, config->model, config->layout, config->variant, config->options};
}

bool keymap_exists(const struct keymap_config *config) {
	struct xkb_keymap *keymap = compile(names_of(config), true);
	keymap = keymap ? keymap : compile(names_of(config), false);
	bool exists = keymap;
	xkb_keymap_unref(keymap);
	return exists;
}

static void name_variables(struct error *problem) {
	static const char *const variables[] = {"XKB_DEFAULT_RULES", "XKB_DEFAULT_MODEL",
		"XKB_DEFAULT_LAYOUT", "XKB_DEFAULT_VARIANT", "XKB_DEFAULT_OPTIONS", NULL};
	error_set(problem, "xkb makes no keymap with");
	for (const char *const *variable = variables; *variable; variable++) {
		const char *value = getenv(*variable);
		if (value) {
			error_set(problem, "%s %s=%s", problem->text, *variable, value);
		}
	}
	error_set(problem, "%s, so the environment is ignored", problem->text);
}

struct xkb_keymap *keymap_compile(const struct keymap_config *config, struct error *problem) {
	struct xkb_rule_names names = names_of(config);
	struct xkb_keymap *keymap = NULL;
	if (names.variant && !names.layout) {
		// xkb would drop a variant that comes without its layout.
		struct xkb_rule_names whole = names;
		const char *layout = getenv("XKB_DEFAULT_LAYOUT");
		whole.layout = layout && layout[0] ? layout : "us";
		keymap = compile(whole, true);
		if (!keymap) {
			error_set(problem, "The layout %s has no variant %s; set the layout too", whole.layout,
				whole.variant);
		}
	}
	keymap = keymap ? keymap : compile(names, true);
	if (!keymap) {
		name_variables(problem);
		keymap = compile(names, false);
	}
	if (!keymap) {
		error_set(problem, "xkb makes no keymap of [keyboard], so the layout is us");
		keymap = compile((struct xkb_rule_names){.layout = "us"}, false);
	}
	if (!keymap) {
		error_set(problem, "xkb makes no keymap at all; is xkb-data installed?");
	}
	return keymap;
}

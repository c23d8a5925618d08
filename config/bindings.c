#include "config/bindings.h"

#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <xkbcommon/xkbcommon.h>

static bool parse_keys(char *keys, struct binding *binding, struct error *error) {
	static const char *const names[] = {
		"Mod", "Super", "Alt", "Ctrl", "Shift", "Always", "Repeat", NULL};
	static const uint32_t bits[] = {KEY_MODIFIER_CHOSEN, KEY_MODIFIER_SUPER, KEY_MODIFIER_ALT,
		KEY_MODIFIER_CTRL, KEY_MODIFIER_SHIFT};
	const char *last = strtok_r(keys, "+ \t", &keys);
	for (const char *word; last && (word = strtok_r(NULL, "+ \t", &keys)); last = word) {
		int index = 0;
		if (!parse_choice(last, names, &index, error)) {
			return fail(error, "the modifier %s", error->text);
		}
		binding->modifiers |= index < (int)LENGTH(bits) ? bits[index] : 0;
		binding->always |= index == LENGTH(bits);
		binding->repeats |= index == LENGTH(bits) + 1;
	}
	binding->keysym = last
		? xkb_keysym_to_lower(xkb_keysym_from_name(last, XKB_KEYSYM_CASE_INSENSITIVE))
		: XKB_KEY_NoSymbol;
	return binding->keysym != XKB_KEY_NoSymbol ||
		fail(error, "'%s' is not the name of a key, such as q, Return, F1 or plus",
			last ? last : "");
}

bool bindings_set(
	struct config *config, const char *keys, const char *command, struct error *error) {
	struct binding binding = {0};
	char *copy = xstrdup(keys);
	bool ok = parse_keys(copy, &binding, error);
	free(copy);
	if (!ok) {
		return false;
	}
	size_t kept = 0;
	for (size_t i = 0; i < config->binding_count; i++) {
		struct binding *old = &config->bindings[i];
		if (old->modifiers == binding.modifiers && old->keysym == binding.keysym) {
			// Many files begin as a copy of the defaults.
			binding.is_default = old->is_default && strcmp(old->command, command) == 0;
			free(old->command);
		} else {
			config->bindings[kept++] = *old;
		}
	}
	config->binding_count = kept;
	if (strcasecmp(command, "none") != 0) {
		binding.command = xstrdup(command);
		config->bindings = xreallocarray(config->bindings, kept + 1, sizeof(binding));
		config->bindings[config->binding_count++] = binding;
	}
	return true;
}

void bindings_free(struct config *config) {
	for (size_t i = 0; i < config->binding_count; i++) {
		free(config->bindings[i].command);
	}
	free(config->bindings);
}

// Reads the lines of [bindings].
#include "config/bindings.h"

#include "util/alloc.h"
#include "util/text.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <xkbcommon/xkbcommon.h>

static const char *unalias(const char *const aliases[][2], const char *name) {
	for (; (*aliases)[0]; aliases++) {
		if (strcasecmp(name, (*aliases)[0]) == 0) {
			return (*aliases)[1];
		}
	}
	return name;
}

const char *bindings_modifier_name(const char *typed) {
	static const char *const aliases[][2] = {{"Control", "Ctrl"}, {"Mod1", "Alt"},
		{"Mod4", "Super"}, {"Win", "Super"}, {"Logo", "Super"}, {0}};
	return unalias(aliases, typed);
}

// By xkb's name, by what keyboards print on the key, or as the character itself.
static xkb_keysym_t find_keysym(const char *name) {
	static const char *const aliases[][2] = {{"Enter", "Return"}, {"Esc", "Escape"},
		{"Del", "Delete"}, {"Ins", "Insert"}, {"PageUp", "Prior"}, {"PgUp", "Prior"},
		{"PageDown", "Next"}, {"PgDn", "Next"}, {"PrintScreen", "Print"}, {"PrtSc", "Print"},
		{"CapsLock", "Caps_Lock"}, {"ScrollLock", "Scroll_Lock"}, {"NumLock", "Num_Lock"}, {0}};
	xkb_keysym_t keysym = xkb_keysym_from_name(unalias(aliases, name), XKB_KEYSYM_CASE_INSENSITIVE);
	size_t length = utf8_length(name);
	if (keysym == XKB_KEY_NoSymbol && length && !name[length]) {
		uint32_t point = (unsigned char)name[0] & (length == 1 ? 0x7f : 0x7f >> length);
		for (size_t i = 1; i < length; i++) {
			point = point << 6 | (name[i] & 0x3f);
		}
		keysym = xkb_utf32_to_keysym(point);
	}
	return xkb_keysym_to_lower(keysym);
}

static uint32_t find_button(const char *name) {
	static const struct {
		const char *name;
		uint32_t code;
	} buttons[] = {{"MouseLeft", BTN_LEFT}, {"MouseRight", BTN_RIGHT}, {"MouseMiddle", BTN_MIDDLE},
		{"MouseBack", BTN_SIDE}, {"MouseForward", BTN_EXTRA}, {"WheelUp", WHEEL_UP},
		{"WheelDown", WHEEL_DOWN}, {"BTN_LEFT", BTN_LEFT}, {"BTN_RIGHT", BTN_RIGHT},
		{"BTN_MIDDLE", BTN_MIDDLE}, {"BTN_SIDE", BTN_SIDE}, {"BTN_EXTRA", BTN_EXTRA},
		{"BTN_FORWARD", BTN_FORWARD}, {"BTN_BACK", BTN_BACK}, {"BTN_TASK", BTN_TASK}};
	for (size_t i = 0; i < LENGTH(buttons); i++) {
		if (strcasecmp(name, buttons[i].name) == 0) {
			return buttons[i].code;
		}
	}
	return 0;
}

// As "Mod++" does.
static bool ends_in_plus(const char *keys) {
	int signs = 0;
	for (size_t i = strlen(keys); i > 0 && strchr("+ \t", keys[i - 1]); i--) {
		signs += keys[i - 1] == '+';
	}
	return signs > 1;
}

static bool parse_keys(char *keys, struct binding *binding, struct error *error) {
	static const char *const names[] = {
		"Mod", "Super", "Alt", "Ctrl", "Shift", "Always", "Repeat", NULL};
	static const uint32_t bits[] = {KEY_MODIFIER_CHOSEN, KEY_MODIFIER_SUPER, KEY_MODIFIER_ALT,
		KEY_MODIFIER_CTRL, KEY_MODIFIER_SHIFT};
	const char *last = strtok_r(keys, "+ \t", &keys);
	for (const char *word; last && (word = strtok_r(NULL, "+ \t", &keys)); last = word) {
		int index = 0;
		if (!parse_choice(bindings_modifier_name(last), names, &index, error)) {
			return fail(error, "the modifier %s", error->text);
		}
		binding->modifiers |= index < (int)LENGTH(bits) ? bits[index] : 0;
		binding->always |= index == LENGTH(bits);
		binding->repeats |= index == LENGTH(bits) + 1;
	}
	binding->keysym = last ? find_keysym(last) : XKB_KEY_NoSymbol;
	binding->button = last ? find_button(last) : 0;
	return binding->keysym != XKB_KEY_NoSymbol || binding->button ||
		fail(error, "'%s' is not the name of a key, such as q, Return, F1 or plus",
			last ? last : "");
}

bool bindings_set(
	struct config *config, const char *keys, const char *command, struct error *error) {
	struct binding binding = {0};
	char *copy = xformat("%s%s", keys, ends_in_plus(keys) ? "plus" : "");
	bool ok = parse_keys(copy, &binding, error);
	free(copy);
	if (!ok) {
		return false;
	}
	size_t kept = 0;
	for (size_t i = 0; i < config->binding_count; i++) {
		struct binding *old = &config->bindings[i];
		if (old->modifiers == binding.modifiers && old->keysym == binding.keysym &&
			old->button == binding.button) {
			// Many files begin as a copy of the defaults.
			binding.is_default = old->is_default && strcmp(old->command, command) == 0;
			free(old->command);
			free(old->keys);
		} else {
			config->bindings[kept++] = *old;
		}
	}
	config->binding_count = kept;
	if (strcasecmp(command, "none") != 0) {
		binding.command = xstrdup(command);
		binding.keys = xstrdup(keys);
		config->bindings = xreallocarray(config->bindings, kept + 1, sizeof(binding));
		config->bindings[config->binding_count++] = binding;
	}
	return true;
}

void bindings_free(struct config *config) {
	for (size_t i = 0; i < config->binding_count; i++) {
		free(config->bindings[i].command);
		free(config->bindings[i].keys);
	}
	free(config->bindings);
}

uint32_t config_chosen_modifier(const struct config *config, bool nested) {
	switch (config->modifier) {
	case MODIFIER_AUTO:
		return nested ? KEY_MODIFIER_ALT : KEY_MODIFIER_SUPER;
	case MODIFIER_ALT:
		return KEY_MODIFIER_ALT;
	case MODIFIER_CTRL:
		return KEY_MODIFIER_CTRL;
	default:
		return KEY_MODIFIER_SUPER;
	}
}

// Bindings, as the user should read them.
#include "compositor/osd/key_names.h"

#include "config/config.h"
#include "util/alloc.h"

#include <stdio.h>
#include <string.h>
#include <xkbcommon/xkbcommon.h>

static uint32_t held_for(const struct binding *binding, const struct config *config, bool nested) {
	uint32_t held = binding->modifiers;
	return held & KEY_MODIFIER_CHOSEN
		? (held & ~KEY_MODIFIER_CHOSEN) | config_chosen_modifier(config, nested)
		: held;
}

bool key_is_in_force(const struct binding *binding, const struct config *config, bool nested) {
	for (size_t i = 0; i < config->binding_count; i++) {
		const struct binding *other = &config->bindings[i];
		bool wins =
			other->is_default == binding->is_default ? other > binding : binding->is_default;
		if (wins && other->keysym == binding->keysym && other->button == binding->button &&
			held_for(other, config, nested) == held_for(binding, config, nested)) {
			return false;
		}
	}
	return true;
}

char *key_names_of(const struct binding *binding, const struct config *config, bool nested) {
	uint32_t held = held_for(binding, config, nested);
	char key[64];
	if (binding->button) {
		const char *last = binding->keys + strlen(binding->keys);
		while (last > binding->keys && !strchr("+ \t", last[-1])) {
			last--;
		}
		snprintf(key, sizeof(key), "%s", last);
	} else if (xkb_keysym_to_utf32(binding->keysym) > ' ' && binding->keysym < XKB_KEY_BackSpace) {
		xkb_keysym_to_utf8(xkb_keysym_to_upper(binding->keysym), key, sizeof(key));
	} else {
		xkb_keysym_get_name(binding->keysym, key, sizeof(key));
	}
	return xformat("%s%s%s%s%s", held & KEY_MODIFIER_SUPER ? "Super+" : "",
		held & KEY_MODIFIER_CTRL ? "Ctrl+" : "", held & KEY_MODIFIER_ALT ? "Alt+" : "",
		held & KEY_MODIFIER_SHIFT ? "Shift+" : "", strncmp(key, "XF86", 4) == 0 ? key + 4 : key);
}

char *key_names_for(const char *command, const struct config *config, bool nested) {
	for (size_t i = config->binding_count; i-- > 0;) {
		if (strcmp(config->bindings[i].command, command) == 0 &&
			key_is_in_force(&config->bindings[i], config, nested)) {
			return key_names_of(&config->bindings[i], config, nested);
		}
	}
	return NULL;
}

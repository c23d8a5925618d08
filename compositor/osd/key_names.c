// Bindings, as the user should read them.
#include "compositor/osd/key_names.h"

#include "config/config.h"
#include "util/alloc.h"

#include <stdio.h>
#include <string.h>
#include <xkbcommon/xkbcommon.h>

char *key_names_of(const struct binding *binding, const struct config *config, bool nested) {
	uint32_t held = binding->modifiers;
	held |= held & KEY_MODIFIER_CHOSEN ? config_chosen_modifier(config, nested) : 0;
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
		if (strcmp(config->bindings[i].command, command) == 0) {
			return key_names_of(&config->bindings[i], config, nested);
		}
	}
	return NULL;
}

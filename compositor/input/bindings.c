#include "compositor/input/bindings.h"

#include "compositor/input/seat.h"
#include "config/config.h"

#include <wlr/types/wlr_keyboard.h>

#define EVDEV_OFFSET 8

// A later binding wins, so the user's come before the defaults where "Mod" makes two the same.
static const char *match(
	const struct seat *seat, const xkb_keysym_t *keysyms, int count, uint32_t modifiers) {
	const struct config *config = seat->config;
	for (size_t i = config->binding_count; i-- > 0;) {
		const struct binding *binding = &config->bindings[i];
		uint32_t wanted = binding->modifiers & ~KEY_MODIFIER_CHOSEN;
		wanted |= binding->modifiers & KEY_MODIFIER_CHOSEN ? seat_chosen_modifier(seat) : 0;
		for (int k = 0; wanted == modifiers && k < count; k++) {
			if (xkb_keysym_to_lower(keysyms[k]) == binding->keysym) {
				return binding->command;
			}
		}
	}
	return NULL;
}

const char *bindings_find(
	const struct seat *seat, struct wlr_keyboard *keyboard, uint32_t keycode, uint32_t modifiers) {
	if (!keyboard->xkb_state) {
		return NULL;
	}
	keycode += EVDEV_OFFSET;
	xkb_layout_index_t layout = xkb_state_key_get_layout(keyboard->xkb_state, keycode);
	const xkb_keysym_t *keysyms = NULL;
	// First what is printed on the key, so that Shift+1 is not "exclam".
	int count = xkb_keymap_key_get_syms_by_level(keyboard->keymap, keycode, layout, 0, &keysyms);
	const char *command = match(seat, keysyms, count, modifiers);
	if (!command) {
		// Then what it types, as for digits on a French keyboard.
		count = xkb_state_key_get_syms(keyboard->xkb_state, keycode, &keysyms);
		command = match(seat, keysyms, count, modifiers);
	}
	if (!command && layout > 0) {
		// Then the first layout, so that bindings go on working while typing in another script.
		count = xkb_keymap_key_get_syms_by_level(keyboard->keymap, keycode, 0, 0, &keysyms);
		command = match(seat, keysyms, count, modifiers);
	}
	return command;
}

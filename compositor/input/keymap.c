// The keymap of the real keyboards.
#include "compositor/input/keymap.h"

#include "config/config.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <wlr/interfaces/wlr_keyboard.h>
#include <wlr/util/log.h>

void keymaps_finish(struct keymaps *keymaps) {
	if (keymaps->stand_in) {
		wlr_keyboard_finish(keymaps->stand_in);
	}
	free(keymaps->stand_in);
	xkb_keymap_unref(keymaps->configured);
}

struct xkb_keymap *keymaps_configured(struct keymaps *keymaps, const struct config *config) {
	if (!keymaps->configured) {
		struct error problem = {0};
		keymaps->configured = keymap_compile(&config->keymap, &problem);
		if (problem.text[0]) {
			wlr_log(WLR_ERROR, "%s", problem.text);
		}
	}
	return keymaps->configured;
}

bool keymap_configs_equal(const struct keymap_config *a, const struct keymap_config *b) {
	return strings_equal(a->layout, b->layout) && strings_equal(a->variant, b->variant) &&
		strings_equal(a->options, b->options) && strings_equal(a->model, b->model);
}

bool keymaps_reconfigure(
	struct keymaps *keymaps, const struct config *old, const struct config *config) {
	if (keymap_configs_equal(&old->keymap, &config->keymap)) {
		return false;
	}
	xkb_keymap_unref(keymaps->configured);
	keymaps->configured = NULL;
	return true;
}

struct wlr_keyboard *keymaps_stand_in(
	struct keymaps *keymaps, struct xkb_keymap *keymap, const struct config *config) {
	if (!keymaps->stand_in) {
		keymaps->stand_in = xcalloc(1, sizeof(*keymaps->stand_in));
		wlr_keyboard_init(keymaps->stand_in, NULL, "stand-in");
	}
	struct wlr_keyboard *keyboard = keymaps->stand_in;
	wlr_keyboard_set_repeat_info(keyboard, config->repeat_rate, config->repeat_delay);
	return keymap && (keyboard->keymap == keymap || wlr_keyboard_set_keymap(keyboard, keymap))
		? keyboard
		: NULL;
}

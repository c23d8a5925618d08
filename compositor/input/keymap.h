// The keymap of the real keyboards, and a keyboard with no keys that holds a keymap for the seat
// while no other does. Both are made when first needed.
#pragma once

#include <wlr/types/wlr_keyboard.h>

#define EVDEV_OFFSET 8 // from its key codes to xkb's

struct config;
struct keymap_config;

struct keymaps {
	struct xkb_keymap *configured;
	struct wlr_keyboard *stand_in;
};

void keymaps_finish(struct keymaps *keymaps);

// If the config and the environment make no keymap, the cause is logged and it is the nearest that
// can be had. NULL only without xkb-data.
struct xkb_keymap *keymaps_configured(struct keymaps *keymaps, const struct config *config);
bool keymap_configs_equal(const struct keymap_config *a, const struct keymap_config *b);
// Drops it if the two configs differ in it, and says so.
bool keymaps_reconfigure(
	struct keymaps *keymaps, const struct config *old, const struct config *config);

// Gives the stand-in `keymap`. NULL on failure.
struct wlr_keyboard *keymaps_stand_in(
	struct keymaps *keymaps, struct xkb_keymap *keymap, const struct config *config);

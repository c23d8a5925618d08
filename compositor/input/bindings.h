#pragma once

#include <stdint.h>

struct seat;
struct wlr_keyboard;

// The command that is bound to a key with the given modifiers, or NULL. `keycode` is evdev's.
const char *bindings_find(
	const struct seat *seat, struct wlr_keyboard *keyboard, uint32_t keycode, uint32_t modifiers);

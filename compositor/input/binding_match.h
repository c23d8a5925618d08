// Which binding a key stands for, whatever the layout.
#pragma once

#include <stdint.h>
#include <xkbcommon/xkbcommon.h>

struct config;

struct chord {
	struct xkb_state *state; // before the key went down
	xkb_keycode_t key;
	uint32_t modifiers; // those held, as KEY_MODIFIER_* bits
	uint32_t chosen; // the one that "Mod" stands for
};

// NULL if the chord is not bound.
const struct binding *binding_match(const struct config *config, const struct chord *chord);
const struct binding *binding_match_button(
	const struct config *config, uint32_t button, uint32_t modifiers, uint32_t chosen);

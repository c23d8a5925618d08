// A binding names a symbol. A key has that symbol in one of four ways, from the best down:
//
// 1. It is on the key, unshifted, so Shift+1 is not "exclam".
// 2. The key types it with the modifiers that are held.
// 3. The same, and the binding leaves out the Shift that it takes, as Mod+slash does in German.
// 4. The layout has no key for it, and this one stands in. Digits and the grave are on the top row.
//    Any other symbol is where the next layout has it, or else a US keyboard. On a Latin layout a
//    key with an ASCII symbol of its own means only that.
//
// Among the first three, the user's bindings come before the defaults. A later binding wins a tie.
#include "compositor/input/binding_match.h"

#include "config/config.h"
#include "util/alloc.h"

#include <string.h>

#define LAST_TYPING_KEY 135 // the rest are for media and the like
#define FEWEST_LATIN_LETTERS 13

enum rank {
	NO_MATCH,
	STANDS_IN,
	TYPED_WITH_SHIFT,
	TYPED,
	ON_THE_KEY,
	RANK_COUNT,
};

struct layout {
	struct xkb_keymap *keymap;
	xkb_layout_index_t index;
};

static bool is_ascii(xkb_keysym_t keysym) {
	return keysym > XKB_KEY_space && keysym <= XKB_KEY_asciitilde;
}

static bool is_letter(xkb_keysym_t keysym) {
	return keysym >= XKB_KEY_a && keysym <= XKB_KEY_z;
}

static bool is_digit(xkb_keysym_t keysym) {
	return keysym >= XKB_KEY_0 && keysym <= XKB_KEY_9;
}

static xkb_keysym_t symbol_at(struct layout layout, xkb_keycode_t key, xkb_level_index_t level) {
	const xkb_keysym_t *keysyms = NULL;
	return xkb_keymap_key_get_syms_by_level(layout.keymap, key, layout.index, level, &keysyms) > 0
		? xkb_keysym_to_lower(keysyms[0])
		: XKB_KEY_NoSymbol;
}

static bool has(struct layout layout, xkb_keysym_t keysym, xkb_level_index_t level) {
	for (xkb_keycode_t key = 0; key <= LAST_TYPING_KEY; key++) {
		if (symbol_at(layout, key, level) == keysym) {
			return true;
		}
	}
	return false;
}

static bool is_latin(struct layout layout) {
	int letters = 0;
	for (xkb_keycode_t key = 0; key <= LAST_TYPING_KEY; key++) {
		letters += is_letter(symbol_at(layout, key, 0));
	}
	return letters >= FEWEST_LATIN_LETTERS;
}

// By the key's name, as the codes of a program such as wtype are not places on a keyboard.
static xkb_keysym_t us_symbol(struct xkb_keymap *keymap, xkb_keycode_t key) {
	static const char *const rows[] = {"zxcvbnm,./", "asdfghjkl;'", "qwertyuiop[]", "1234567890-="};
	const char *name = xkb_keymap_key_get_name(keymap, key);
	if (!name || strlen(name) != 4) {
		return XKB_KEY_NoSymbol;
	}
	size_t row = name[1] - 'B', column = (name[2] - '0') * 10 + name[3] - '1';
	if (name[0] == 'A' && row < LENGTH(rows) && column < strlen(rows[row])) {
		return (unsigned char)rows[row][column];
	}
	if (strcmp(name, "TLDE") == 0) {
		return XKB_KEY_grave;
	}
	return strcmp(name, "BKSL") == 0 ? XKB_KEY_backslash : XKB_KEY_NoSymbol;
}

// French has them there in the usual order, and Programmer Dvorak in its own.
static bool has_shifted_digits(struct layout layout) {
	int digits = 0;
	for (xkb_keycode_t key = 0; key <= LAST_TYPING_KEY; key++) {
		digits += is_digit(symbol_at(layout, key, 1));
	}
	return digits == 10;
}

// Rules out most keys without searching the keymap.
static bool could_stand_in(struct layout active, xkb_keycode_t key, xkb_keysym_t keysym) {
	bool could = us_symbol(active.keymap, key) == keysym || symbol_at(active, key, 1) == keysym;
	for (struct layout other = {active.keymap}; other.index < xkb_keymap_num_layouts(other.keymap);
		other.index++) {
		could |= symbol_at(other, key, 0) == keysym;
	}
	return could;
}

static bool stands_in(struct layout active, xkb_keycode_t key, xkb_keysym_t keysym) {
	if (!could_stand_in(active, key, keysym) || has(active, keysym, 0)) {
		return false;
	}
	if (is_digit(keysym) && has_shifted_digits(active)) {
		return symbol_at(active, key, 1) == keysym;
	}
	if (is_digit(keysym) || keysym == XKB_KEY_grave) {
		return us_symbol(active.keymap, key) == keysym;
	}
	if (is_ascii(keysym) && is_ascii(symbol_at(active, key, 0)) && is_latin(active)) {
		return false;
	}
	for (struct layout other = {active.keymap}; other.index < xkb_keymap_num_layouts(other.keymap);
		other.index++) {
		if (has(other, keysym, 0) && (!is_ascii(keysym) || is_latin(other))) {
			return symbol_at(other, key, 0) == keysym;
		}
	}
	return us_symbol(active.keymap, key) == keysym &&
		(is_letter(keysym) || !has(active, keysym, 1));
}

static uint32_t modifiers_of(const struct binding *binding, uint32_t chosen) {
	return (binding->modifiers & ~KEY_MODIFIER_CHOSEN) |
		(binding->modifiers & KEY_MODIFIER_CHOSEN ? chosen : 0);
}

const struct binding *binding_match_button(
	const struct config *config, uint32_t button, uint32_t modifiers, uint32_t chosen) {
	for (size_t i = config->binding_count; button && i-- > 0;) {
		const struct binding *binding = &config->bindings[i];
		if (binding->button == button && modifiers_of(binding, chosen) == modifiers) {
			return binding;
		}
	}
	return NULL;
}

static enum rank rank_of(const struct binding *binding, const struct chord *chord) {
	uint32_t wanted = modifiers_of(binding, chord->chosen);
	bool exact = wanted == chord->modifiers;
	if (binding->button || (!exact && (wanted | KEY_MODIFIER_SHIFT) != chord->modifiers)) {
		return NO_MATCH;
	}
	struct layout active = {xkb_state_get_keymap(chord->state),
		xkb_state_serialize_layout(chord->state, XKB_STATE_LAYOUT_EFFECTIVE)};
	xkb_keysym_t keysym = binding->keysym, plain = symbol_at(active, chord->key, 0);
	bool typed = xkb_keysym_to_lower(xkb_state_key_get_one_sym(chord->state, chord->key)) == keysym;
	if (!exact) {
		// Letters, digits and the grave always have an unshifted key, so with them Shift counts.
		bool takes_shift = typed && plain != keysym && !is_letter(keysym) && !is_digit(keysym) &&
			keysym != XKB_KEY_grave;
		return takes_shift ? TYPED_WITH_SHIFT : NO_MATCH;
	}
	if (plain == keysym || typed) {
		return plain == keysym ? ON_THE_KEY : TYPED;
	}
	return stands_in(active, chord->key, keysym) ? STANDS_IN : NO_MATCH;
}

const struct binding *binding_match(const struct config *config, const struct chord *chord) {
	const struct binding *best = NULL;
	int best_score = STANDS_IN;
	for (size_t i = 0; i < config->binding_count; i++) {
		const struct binding *binding = &config->bindings[i];
		int score = rank_of(binding, chord);
		score += score > STANDS_IN && !binding->is_default ? RANK_COUNT : 0;
		if (score >= best_score) {
			best = binding;
			best_score = score;
		}
	}
	return best;
}

// The default bindings on every layout and variant that xkb-data lists.
#include "compositor/input/binding_match.h"
#include "config/config.h"
#include "tests/unit/unit.h"
#include "util/alloc.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIST "/usr/share/X11/xkb/rules/evdev.lst"
#define LAST_KEY 255

static const struct {
	const char *layout, *variant, *cause;
} exceptions[] = {
	{"custom", "", "xkb-data lists it, and leaves its file to the user"},
	{"ma", "tifinagh-alt", "the grave is on the key of 7, and Mod+grave wins"},
	{"ma", "tifinagh-alt-phonetic", "the same"},
	{"lk", "us", "q takes AltGr on the key of d, and Mod+d wins"},
	{"in", "iipa", "f takes Shift, and another letter is where it would be"},
};

static const struct {
	const char *key, *name;
	uint32_t bit;
} modifier_keys[] = {
	{"LFSH", XKB_MOD_NAME_SHIFT, KEY_MODIFIER_SHIFT},
	{"LCTL", XKB_MOD_NAME_CTRL, KEY_MODIFIER_CTRL}, {"LALT", XKB_MOD_NAME_ALT, KEY_MODIFIER_ALT},
	{"LWIN", XKB_MOD_NAME_LOGO, KEY_MODIFIER_SUPER},
	{"RALT", "Mod5", 0}, // AltGr, which few layouts need
};

// Presses a set of the modifier keys, and reads what they come to.
static struct chord hold(struct xkb_keymap *keymap, xkb_layout_index_t group, unsigned set) {
	struct chord chord = {.state = xkb_state_new(keymap), .chosen = KEY_MODIFIER_SUPER};
	xkb_state_update_mask(chord.state, 0, 0, 0, 0, 0, group);
	for (size_t i = 0; i < LENGTH(modifier_keys); i++) {
		if (set >> i & 1) {
			xkb_state_update_key(
				chord.state, xkb_keymap_key_by_name(keymap, modifier_keys[i].key), XKB_KEY_DOWN);
		}
	}
	for (size_t i = 0; i < LENGTH(modifier_keys); i++) {
		bool active = xkb_state_mod_name_is_active(
						  chord.state, modifier_keys[i].name, XKB_STATE_MODS_EFFECTIVE) > 0;
		chord.modifiers |= active ? modifier_keys[i].bit : 0;
	}
	return chord;
}

static bool is_letter(xkb_keysym_t keysym) {
	return keysym >= XKB_KEY_a && keysym <= XKB_KEY_z;
}

// The first fault, or NULL. A chord runs one binding at most, so of two that collide one is lost.
static char *find_fault(
	const struct config *config, struct xkb_keymap *keymap, xkb_layout_index_t group) {
	bool *typed = xcalloc(config->binding_count, sizeof(*typed));
	char *fault = NULL;
	unsigned sets = 1U << LENGTH(modifier_keys);
	for (unsigned set = 0; set < (memchr(typed, 0, config->binding_count) ? sets : sets / 2);
		set++) {
		struct chord chord = hold(keymap, group, set);
		for (chord.key = xkb_keymap_min_keycode(keymap); chord.key <= LAST_KEY; chord.key++) {
			const struct binding *binding = binding_match(config, &chord);
			const xkb_keysym_t *plain = NULL;
			bool labelled =
				xkb_keymap_key_get_syms_by_level(keymap, chord.key, group, 0, &plain) > 0;
			xkb_keysym_t says = labelled && set < sets / 2 ? plain[0] : XKB_KEY_NoSymbol;
			if (binding) {
				typed[binding - config->bindings] = true;
			}
			if (binding && !fault && is_letter(says) && is_letter(binding->keysym) &&
				says != binding->keysym &&
				xkb_keysym_to_lower(xkb_state_key_get_one_sym(chord.state, chord.key)) !=
					binding->keysym) {
				fault = xformat("the key %c runs '%s'", says, binding->command);
			}
		}
		xkb_state_unref(chord.state);
	}
	for (size_t i = 0; !fault && i < config->binding_count; i++) {
		fault = typed[i] ? NULL : xformat("no key runs '%s'", config->bindings[i].command);
	}
	free(typed);
	return fault;
}

static char *check_layout(const struct config *config, struct xkb_context *context,
	const char *layout, const char *variant, int order) {
	char *layouts = xformat("%s%s%s", order == 1 ? "us," : "", layout, order == 2 ? ",us" : "");
	char *variants = xformat("%s%s", order == 1 ? "," : "", variant);
	struct xkb_keymap *keymap = xkb_keymap_new_from_names(context,
		&(struct xkb_rule_names){.layout = layouts, .variant = variants},
		XKB_KEYMAP_COMPILE_NO_FLAGS);
	char *fault = keymap ? NULL : xstrdup("it does not compile");
	for (xkb_layout_index_t group = 0; !fault && group < (order ? 2 : 1); group++) {
		fault = find_fault(config, keymap, group);
	}
	xkb_keymap_unref(keymap);
	free(layouts);
	free(variants);
	return fault;
}

static bool is_exception(const char *layout, const char *variant) {
	for (size_t i = 0; i < LENGTH(exceptions); i++) {
		if (strcmp(exceptions[i].layout, layout) == 0 &&
			strcmp(exceptions[i].variant, variant) == 0) {
			return true;
		}
	}
	return false;
}

// Order 0 is the layout alone, 1 has it after us, and 2 before.
static void check_list(const char *section, int orders, int at_least) {
	struct config *config = config_default();
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
	xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL);
	FILE *list = allocated(fopen(LIST, "r"));
	char line[512], first[64], second[64];
	int count = 0, surprises = 0;
	bool inside = false, has_variants = strcmp(section, "variant") == 0;
	while (fgets(line, sizeof(line), list)) {
		if (sscanf(line, "%63s %63[^: \n]", first, second) != 2) {
			continue;
		}
		inside = first[0] == '!' ? strcmp(second, section) == 0 : inside;
		if (!inside || first[0] == '!') {
			continue;
		}
		const char *layout = has_variants ? second : first, *variant = has_variants ? first : "";
		char *fault = NULL;
		for (int order = 0; !fault && order < orders; order++) {
			fault = check_layout(config, context, layout, variant, order);
		}
		if (!fault == is_exception(layout, variant)) {
			print_error("%s(%s): %s\n", layout, variant, fault ? fault : "needs no exception");
			surprises++;
		}
		free(fault);
		count++;
	}
	fclose(list);
	xkb_context_unref(context);
	config_destroy(config);
	assert_int_equal(surprises, 0);
	assert_true(count >= at_least);
}

static void on_every_layout_alone_and_beside_us(void **state) {
	check_list("layout", 3, 90);
}

static void on_every_variant_alone(void **state) {
	check_list("variant", 1, 400);
}

UNIT_MAIN(
	cmocka_unit_test(on_every_layout_alone_and_beside_us), cmocka_unit_test(on_every_variant_alone))

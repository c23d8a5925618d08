#include "compositor/input/bindings.h"

#include "compositor/input/seat.h"
#include "compositor/shell/shell.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_keyboard.h>
#include <wlr/types/wlr_keyboard_shortcuts_inhibit_v1.h>

#define EVDEV_OFFSET 8

struct bindings {
	struct seat *seat;
	struct wlr_keyboard_shortcuts_inhibit_manager_v1 *inhibitors;
	char *repeating; // a command
	struct wl_event_source *timer;
	struct wl_listener new_inhibitor;
};

// A later binding wins, so the user's come before the defaults where "Mod" makes two the same.
static const struct binding *match(
	const struct seat *seat, const xkb_keysym_t *keysyms, int count, uint32_t modifiers) {
	const struct config *config = seat->config;
	for (size_t i = config->binding_count; i-- > 0;) {
		const struct binding *binding = &config->bindings[i];
		uint32_t wanted = binding->modifiers & ~KEY_MODIFIER_CHOSEN;
		wanted |= binding->modifiers & KEY_MODIFIER_CHOSEN ? seat_chosen_modifier(seat) : 0;
		for (int k = 0; wanted == modifiers && k < count; k++) {
			if (xkb_keysym_to_lower(keysyms[k]) == binding->keysym) {
				return binding;
			}
		}
	}
	return NULL;
}

static const struct binding *find(
	const struct seat *seat, struct wlr_keyboard *keyboard, uint32_t keycode, uint32_t modifiers) {
	if (!keyboard->xkb_state) {
		return NULL;
	}
	keycode += EVDEV_OFFSET;
	xkb_layout_index_t layout = xkb_state_key_get_layout(keyboard->xkb_state, keycode);
	const xkb_keysym_t *keysyms = NULL;
	// First what is printed on the key, so that Shift+1 is not "exclam".
	int count = xkb_keymap_key_get_syms_by_level(keyboard->keymap, keycode, layout, 0, &keysyms);
	const struct binding *binding = match(seat, keysyms, count, modifiers);
	if (!binding) {
		// Then what it types, as for digits on a French keyboard.
		count = xkb_state_key_get_syms(keyboard->xkb_state, keycode, &keysyms);
		binding = match(seat, keysyms, count, modifiers);
	}
	if (!binding && layout > 0) {
		// Then the first layout, so that bindings go on working while typing in another script.
		count = xkb_keymap_key_get_syms_by_level(keyboard->keymap, keycode, 0, 0, &keysyms);
		binding = match(seat, keysyms, count, modifiers);
	}
	return binding;
}

// A virtual machine or a remote desktop asks for the keys while it has the focus.
static bool are_inhibited(const struct bindings *bindings) {
	const struct wlr_keyboard_shortcuts_inhibitor_v1 *inhibitor;
	wl_list_for_each(inhibitor, &bindings->inhibitors->inhibitors, link) {
		if (inhibitor->surface == bindings->seat->shell->keyboard_focus) {
			return true;
		}
	}
	return false;
}

static void handle_new_inhibitor(struct wl_listener *listener, void *data) {
	wlr_keyboard_shortcuts_inhibitor_v1_activate(data);
}

void bindings_stop_repeating(struct bindings *bindings) {
	if (bindings->repeating) {
		replace_string(&bindings->repeating, NULL);
		wl_event_source_timer_update(bindings->timer, 0);
	}
}

static int handle_timer(void *data) {
	struct bindings *bindings = data;
	struct seat *seat = bindings->seat;
	if (seat->config->repeat_rate) {
		wl_event_source_timer_update(bindings->timer, 1000 / seat->config->repeat_rate);
		seat->run_command(bindings->repeating, seat->command_data);
	}
	return 0;
}

bool bindings_press(struct bindings *bindings, struct wlr_keyboard *keyboard, uint32_t keycode) {
	struct seat *seat = bindings->seat;
	const struct binding *binding = find(seat, keyboard, keycode, seat_modifiers(seat));
	if (!binding || (!binding->always && (seat->shell->locked || are_inhibited(bindings)))) {
		return false;
	}
	if (binding->repeats) {
		replace_string(&bindings->repeating, binding->command);
		wl_event_source_timer_update(bindings->timer, seat->config->repeat_delay);
	}
	seat->run_command(binding->command, seat->command_data);
	return true;
}

struct bindings *bindings_create(struct wl_display *display, struct seat *seat) {
	struct bindings *bindings = xcalloc(1, sizeof(*bindings));
	bindings->seat = seat;
	bindings->timer = allocated(
		wl_event_loop_add_timer(wl_display_get_event_loop(display), handle_timer, bindings));
	bindings->inhibitors = allocated(wlr_keyboard_shortcuts_inhibit_v1_create(display));
	listener_add(&bindings->new_inhibitor, &bindings->inhibitors->events.new_inhibitor,
		handle_new_inhibitor);
	return bindings;
}

void bindings_destroy(struct bindings *bindings) {
	listener_remove(&bindings->new_inhibitor);
	wl_event_source_remove(bindings->timer);
	free(bindings->repeating);
	free(bindings);
}

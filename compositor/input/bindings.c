// Runs the commands that keys and buttons are bound to.
#include "compositor/input/bindings.h"

#include "compositor/input/binding_match.h"
#include "compositor/input/keymap.h"
#include "compositor/input/seat.h"
#include "compositor/shell/shell.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_keyboard.h>
#include <wlr/types/wlr_keyboard_shortcuts_inhibit_v1.h>

struct bindings {
	struct seat *seat;
	struct wlr_keyboard_shortcuts_inhibit_manager_v1 *inhibitors;
	char *repeating; // a command
	struct wl_event_source *timer;
	struct wl_listener new_inhibitor;
};

uint32_t bindings_chosen_modifier(const struct seat *seat) {
	return config_chosen_modifier(seat->config, seat->nested);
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

static bool is_allowed(const struct bindings *bindings, const struct binding *binding) {
	return binding &&
		(binding->always || (!bindings->seat->shell->locked && !are_inhibited(bindings)));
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

bool bindings_press(struct bindings *bindings, struct wlr_keyboard *keyboard, uint32_t keycode,
	uint32_t modifiers) {
	struct seat *seat = bindings->seat;
	struct chord chord = {
		keyboard->xkb_state, keycode + EVDEV_OFFSET, modifiers, bindings_chosen_modifier(seat)};
	const struct binding *binding = binding_match(seat->config, &chord);
	if (!is_allowed(bindings, binding)) {
		return false;
	}
	if (binding->repeats) {
		replace_string(&bindings->repeating, binding->command);
		wl_event_source_timer_update(bindings->timer, seat->config->repeat_delay);
	}
	bool taken = seat->run_command(binding->command, seat->command_data);
	if (!taken) {
		bindings_stop_repeating(bindings);
	}
	return taken;
}

const char *bindings_find_button(
	const struct bindings *bindings, uint32_t button, uint32_t modifiers) {
	const struct seat *seat = bindings->seat;
	const struct binding *binding =
		binding_match_button(seat->config, button, modifiers, bindings_chosen_modifier(seat));
	return is_allowed(bindings, binding) ? binding->command : NULL;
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

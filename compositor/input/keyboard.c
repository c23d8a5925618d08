// The seat's keyboards.
#include "compositor/input/keyboard.h"

#include "compositor/input/bindings.h"
#include "compositor/input/idle.h"
#include "compositor/input/keymap.h"
#include "compositor/input/seat.h"
#include "compositor/input/text_input.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/shell.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"
#include "util/request_watch.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <wlr/interfaces/wlr_keyboard.h>
#include <wlr/types/wlr_input_method_v2.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/util/log.h>

#define BINDABLE_MODIFIERS                                                                         \
	(WLR_MODIFIER_SHIFT | WLR_MODIFIER_CTRL | WLR_MODIFIER_ALT | WLR_MODIFIER_LOGO)

enum route {
	NOWHERE,
	TO_CLIENT,
	TO_INPUT_METHOD,
};

struct keyboards {
	struct seat *seat;
	struct wl_list list; // last used first
	struct keymaps keymaps;
	struct wlr_input_method_keyboard_grab_v2 *grab; // NULL while locked, too
	xkb_mod_mask_t told; // what the focused client holds as down, other than by an echo
	struct request_watch get_keyboard;
	struct wl_listener keyboard_focus, lock, input_method_grab;
};

struct keyboard {
	struct keyboards *keyboards;
	struct wl_list link;
	struct wlr_keyboard *wlr; // its `data` is this
	const struct wl_client *owner;
	// An input method passes on through it the keys that it grabbed and has no use for. What it
	// says is held is hearsay.
	bool echoes;
	// Where each held key's press went, as its release must go there too.
	uint8_t routes[KEY_CNT];
	struct wl_listener key, modifiers, destroy;
};

uint32_t keyboards_modifiers(const struct keyboards *keyboards) {
	uint32_t modifiers = 0;
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		if (keyboard->wlr->keymap && !keyboard->echoes) {
			modifiers |= wlr_keyboard_get_modifiers(keyboard->wlr);
		}
	}
	return modifiers & BINDABLE_MODIFIERS;
}

// NULL only without xkb-data.
static struct wlr_keyboard *last_used(struct keyboards *keyboards) {
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		if (keyboard->wlr->keymap && !keyboard->echoes) {
			return keyboard->wlr;
		}
	}
	const struct config *config = keyboards->seat->config;
	return keymaps_stand_in(
		&keyboards->keymaps, keymaps_configured(&keyboards->keymaps, config), config);
}

// Clients get its keymap, and the focused one its modifiers.
static void speak_as(struct keyboards *keyboards, struct wlr_keyboard *wlr) {
	const struct keyboard *keyboard = wlr ? wlr->data : NULL;
	wlr_seat_set_keyboard(keyboards->seat->wlr_seat, wlr);
	keyboards->told = keyboard && !keyboard->echoes ? wlr->modifiers.depressed : 0;
}

static void send_modifiers(struct keyboards *keyboards, struct wlr_keyboard *wlr) {
	struct wlr_seat *seat = keyboards->seat->wlr_seat;
	if (wlr && wlr == wlr_seat_get_keyboard(seat)) {
		wlr_seat_keyboard_send_modifiers(seat, &wlr->modifiers);
	}
	speak_as(keyboards, wlr);
}

// Clients cannot read keys or modifiers without a keymap, and some crash on trying.
static void handle_get_keyboard(
	struct request_watch *watch, const struct wl_protocol_logger_message *message) {
	struct keyboards *keyboards = wl_container_of(watch, keyboards, get_keyboard);
	if (!wlr_seat_get_keyboard(keyboards->seat->wlr_seat)) {
		speak_as(keyboards, last_used(keyboards));
	}
}

static enum route route_of(const struct keyboard *keyboard, uint32_t keycode) {
	return keycode < KEY_CNT ? keyboard->routes[keycode] : NOWHERE;
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct keyboards *keyboards = wl_container_of(listener, keyboards, keyboard_focus);
	struct seat *seat = keyboards->seat;
	struct wlr_keyboard *wlr = wlr_seat_get_keyboard(seat->wlr_seat);
	uint32_t held[WLR_KEYBOARD_KEYS_CAP];
	size_t count = 0;
	for (size_t i = 0; wlr && i < wlr->num_keycodes; i++) {
		if (route_of(wlr->data, wlr->keycodes[i]) == TO_CLIENT) {
			held[count++] = wlr->keycodes[i];
		}
	}
	recent_input_note_focus(&seat->recent, seat->shell->keyboard_focus);
	wlr_seat_keyboard_enter(
		seat->wlr_seat, seat->shell->keyboard_focus, held, count, wlr ? &wlr->modifiers : NULL);
	speak_as(keyboards, wlr);
}

static void release_echoes(struct keyboard *keyboard) {
	struct wlr_keyboard *wlr = keyboard->wlr;
	while (wlr->num_keycodes) {
		wlr_keyboard_notify_key(wlr,
			&(struct wlr_keyboard_key_event){.time_msec = clock_event_time(),
				.keycode = wlr->keycodes[0],
				.state = WL_KEYBOARD_KEY_STATE_RELEASED});
	}
	wlr_keyboard_notify_modifiers(wlr, 0, 0, wlr->modifiers.locked, wlr->modifiers.group);
}

// The input method will not hear these keys go up, so for it and its echoes they do so now.
static void release_grabbed_keys(struct keyboards *keyboards, struct keyboard *keyboard) {
	for (size_t i = 0; i < keyboard->wlr->num_keycodes; i++) {
		uint32_t keycode = keyboard->wlr->keycodes[i];
		if (route_of(keyboard, keycode) == TO_INPUT_METHOD) {
			keyboard->routes[keycode] = NOWHERE;
			wlr_input_method_keyboard_grab_v2_send_key(
				keyboards->grab, clock_event_time(), keycode, WL_KEYBOARD_KEY_STATE_RELEASED);
		}
	}
}

static void end_grab(struct keyboards *keyboards) {
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		release_grabbed_keys(keyboards, keyboard);
	}
	struct wlr_keyboard *wlr = last_used(keyboards);
	if (wlr) {
		wlr_input_method_keyboard_grab_v2_send_modifiers(keyboards->grab,
			&(struct wlr_keyboard_modifiers){0, 0, wlr->modifiers.locked, wlr->modifiers.group});
	}
	keyboards->grab = NULL;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		if (keyboard->echoes) {
			release_echoes(keyboard);
		}
	}
	send_modifiers(keyboards, wlr);
}

static void send_grab_modifiers(struct keyboards *keyboards, struct wlr_keyboard *wlr) {
	if (wlr && wlr == keyboards->grab->keyboard) {
		wlr_input_method_keyboard_grab_v2_send_modifiers(keyboards->grab, &wlr->modifiers);
	}
	wlr_input_method_keyboard_grab_v2_set_keyboard(keyboards->grab, wlr);
}

static void handle_input_method_grab(struct wl_listener *listener, void *data) {
	struct keyboards *keyboards = wl_container_of(listener, keyboards, input_method_grab);
	struct wlr_input_method_keyboard_grab_v2 *grab = text_input_grab(keyboards->seat->text_input);
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		keyboard->echoes |= text_input_has_grabbed(keyboards->seat->text_input, keyboard->owner);
	}
	if (keyboards->grab && keyboards->grab != grab) {
		end_grab(keyboards);
	}
	if (grab && !keyboards->grab) {
		keyboards->grab = grab;
		send_grab_modifiers(keyboards, last_used(keyboards));
	}
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct keyboards *keyboards = wl_container_of(listener, keyboards, lock);
	bindings_stop_repeating(keyboards->seat->bindings);
	handle_input_method_grab(&keyboards->input_method_grab, NULL);
}

static void note_use(struct keyboard *keyboard) {
	wl_list_remove(&keyboard->link);
	wl_list_insert(&keyboard->keyboards->list, &keyboard->link);
}

static void route_press(struct keyboard *keyboard, uint32_t keycode) {
	struct keyboards *keyboards = keyboard->keyboards;
	uint8_t *route = &keyboard->routes[keycode];
	*route = NOWHERE; // already, in case a binding moves the focus
	if (keyboard->echoes) {
		*route = TO_CLIENT;
	} else if (!bindings_press(keyboards->seat->bindings, keyboard->wlr, keycode,
				   keyboards_modifiers(keyboards)) &&
		!osd_key(keyboards->seat->osd,
			xkb_state_key_get_one_sym(keyboard->wlr->xkb_state, keycode + EVDEV_OFFSET))) {
		*route = keyboards->grab ? TO_INPUT_METHOD : TO_CLIENT;
	}
}

static void handle_key(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, key);
	const struct wlr_keyboard_key_event *event = data;
	struct keyboards *keyboards = keyboard->keyboards;
	struct seat *seat = keyboards->seat;
	if (event->keycode >= KEY_CNT || !keyboard->wlr->keymap) {
		return;
	}
	bool pressed = event->state == WL_KEYBOARD_KEY_STATE_PRESSED;
	if (!keyboard->echoes) {
		idle_note_key(seat->idle, pressed);
		bindings_stop_repeating(keyboards->seat->bindings);
		note_use(keyboard);
	}
	if (pressed) {
		route_press(keyboard, event->keycode);
	}
	if (keyboard->echoes && seat->shell->locked) {
		keyboard->routes[event->keycode] = NOWHERE; // it was typed before, and not for the locker
	}
	enum route route = keyboard->routes[event->keycode];
	if (pressed && route != NOWHERE) {
		recent_input_note_press(&seat->recent, seat->shell->keyboard_focus);
	}
	if (route == TO_INPUT_METHOD) {
		wlr_input_method_keyboard_grab_v2_set_keyboard(keyboards->grab, keyboard->wlr);
		wlr_input_method_keyboard_grab_v2_send_key(
			keyboards->grab, event->time_msec, event->keycode, event->state);
	} else if (route == TO_CLIENT) {
		speak_as(keyboards, keyboard->wlr);
		wlr_seat_keyboard_send_key(seat->wlr_seat, event->time_msec, event->keycode, event->state);
	}
}

static void end_cycle_if_released(struct keyboards *keyboards) {
	if (!(keyboards_modifiers(keyboards) & ~WLR_MODIFIER_SHIFT)) {
		focus_end_cycle(keyboards->seat->shell);
	}
}

static void handle_modifiers(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, modifiers);
	struct keyboards *keyboards = keyboard->keyboards;
	struct wlr_keyboard *wlr = keyboard->wlr;
	if (keyboard->echoes) {
		if (!keyboards->seat->shell->locked) {
			send_modifiers(keyboards, wlr);
		}
		return;
	}
	note_use(keyboard);
	if (keyboards->grab) {
		send_grab_modifiers(keyboards, wlr);
	}
	// The input method need not echo the release of what the client heard from us.
	if (!keyboards->grab || keyboards->told & ~wlr->modifiers.depressed) {
		send_modifiers(keyboards, wlr);
	}
	end_cycle_if_released(keyboards);
}

// wlroots has already released the keys that were held, but not the modifiers.
static void handle_destroy(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, destroy);
	struct keyboards *keyboards = keyboard->keyboards;
	struct seat *seat = keyboards->seat;
	listener_remove(&keyboard->key);
	listener_remove(&keyboard->modifiers);
	listener_remove(&keyboard->destroy);
	wl_list_remove(&keyboard->link);
	if (keyboards->grab && keyboards->grab->keyboard == keyboard->wlr) {
		send_grab_modifiers(keyboards, last_used(keyboards));
	}
	// X11 programs ask for the keymap when they get round to a key, which may be after wtype has
	// gone. So it stays until another keyboard speaks.
	if (wlr_seat_get_keyboard(seat->wlr_seat) == keyboard->wlr) {
		speak_as(keyboards,
			keyboard->owner && !keyboard->echoes
				? keymaps_stand_in(&keyboards->keymaps, keyboard->wlr->keymap, seat->config)
				: last_used(keyboards));
	}
	free(keyboard);
	bindings_stop_repeating(keyboards->seat->bindings);
	end_cycle_if_released(keyboards);
}

static bool give_keymap(struct keyboards *keyboards, struct wlr_keyboard *wlr) {
	const struct config *config = keyboards->seat->config;
	struct keymap_config own = config_for_input(config, wlr->base.name, false).keymap;
	struct error problem = {0};
	struct xkb_keymap *keymap = keymap_configs_equal(&own, &config->keymap)
		? keymaps_configured(&keyboards->keymaps, config)
		: NULL;
	keymap = keymap ? xkb_keymap_ref(keymap) : keymap_compile(&own, &problem);
	if (problem.text[0]) {
		wlr_log(WLR_ERROR, "Keyboard: %s", problem.text);
	}
	bool ok = keymap && wlr_keyboard_set_keymap(wlr, keymap);
	xkb_keymap_unref(keymap);
	return ok;
}

void keyboards_configure(struct keyboards *keyboards, const struct config *old) {
	const struct config *config = keyboards->seat->config;
	bool changed = keymaps_reconfigure(&keyboards->keymaps, old, config);
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		wlr_keyboard_set_repeat_info(keyboard->wlr, config->repeat_rate, config->repeat_delay);
		struct input_config before = config_for_input(old, keyboard->wlr->base.name, false),
							now = config_for_input(config, keyboard->wlr->base.name, false);
		if (!keyboard->owner && !keymap_configs_equal(&before.keymap, &now.keymap)) {
			changed |= give_keymap(keyboards, keyboard->wlr);
		}
	}
	struct wlr_keyboard *current = wlr_seat_get_keyboard(keyboards->seat->wlr_seat);
	if (current && (changed || current == keyboards->keymaps.stand_in)) {
		send_modifiers(keyboards, last_used(keyboards));
	}
}

void keyboards_add(
	struct keyboards *keyboards, struct wlr_keyboard *wlr, const struct wl_client *owner) {
	if (!owner && !give_keymap(keyboards, wlr)) {
		return;
	}
	struct seat *seat = keyboards->seat;
	wlr_keyboard_set_repeat_info(wlr, seat->config->repeat_rate, seat->config->repeat_delay);
	struct keyboard *keyboard = xcalloc(1, sizeof(*keyboard));
	keyboard->keyboards = keyboards;
	keyboard->wlr = wlr;
	keyboard->owner = owner;
	keyboard->echoes = text_input_has_grabbed(seat->text_input, owner);
	wlr->data = keyboard;
	wl_list_insert(keyboards->list.prev, &keyboard->link);
	listener_add(&keyboard->key, &wlr->events.key, handle_key);
	listener_add(&keyboard->modifiers, &wlr->events.modifiers, handle_modifiers);
	listener_add(&keyboard->destroy, &wlr->base.events.destroy, handle_destroy);
	if (!owner && !wlr_seat_get_keyboard(seat->wlr_seat)) {
		speak_as(keyboards, wlr);
	}
}

struct keyboards *keyboards_create(struct wl_display *display, struct seat *seat) {
	struct keyboards *keyboards = xcalloc(1, sizeof(*keyboards));
	keyboards->seat = seat;
	wl_list_init(&keyboards->list);
	request_watch_init(
		&keyboards->get_keyboard, display, "wl_seat", "get_keyboard", handle_get_keyboard);
	listener_add(
		&keyboards->keyboard_focus, &seat->shell->events.keyboard_focus, handle_keyboard_focus);
	listener_add(&keyboards->lock, &seat->shell->events.lock, handle_lock);
	listener_add(
		&keyboards->input_method_grab, &seat->events.input_method_grab, handle_input_method_grab);
	return keyboards;
}

void keyboards_destroy(struct keyboards *keyboards) {
	request_watch_finish(&keyboards->get_keyboard);
	listener_remove(&keyboards->keyboard_focus);
	listener_remove(&keyboards->lock);
	listener_remove(&keyboards->input_method_grab);
	keymaps_finish(&keyboards->keymaps);
	free(keyboards);
}

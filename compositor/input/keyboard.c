#include "compositor/input/keyboard.h"

#include "compositor/input/bindings.h"
#include "compositor/input/menu_grab.h"
#include "compositor/input/seat.h"
#include "compositor/input/text_input.h"
#include "compositor/shell/focus.h"
#include "compositor/shell/shell.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <wlr/types/wlr_input_method_v2.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/util/log.h>

#define BINDABLE_MODIFIERS                                                                         \
	(WLR_MODIFIER_SHIFT | WLR_MODIFIER_CTRL | WLR_MODIFIER_ALT | WLR_MODIFIER_LOGO)

enum route {
	TO_CLIENT,
	TO_BINDING,
	TO_INPUT_METHOD,
};

struct keyboards {
	struct seat *seat;
	struct wl_list list;
	struct xkb_keymap *keymap; // compiled when the first real keyboard comes
	struct bindings *bindings;
	struct wl_listener keyboard_focus, grab_end;
};

struct keyboard {
	struct keyboards *keyboards;
	struct wl_list link;
	struct wlr_keyboard *wlr; // its `data` is this
	const struct wl_client *owner;
	// Where each held key's press went, as its release must go there too.
	uint8_t routes[KEY_CNT];
	struct wl_listener key, modifiers, destroy;
};

uint32_t keyboards_modifiers(const struct keyboards *keyboards) {
	uint32_t modifiers = 0;
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		modifiers |= keyboard->wlr->keymap ? wlr_keyboard_get_modifiers(keyboard->wlr) : 0;
	}
	return modifiers & BINDABLE_MODIFIERS;
}

static enum route route_of(const struct keyboard *keyboard, uint32_t keycode) {
	return keycode < KEY_CNT ? keyboard->routes[keycode] : TO_CLIENT;
}

static void send_focus(struct keyboards *keyboards) {
	struct wlr_seat *seat = keyboards->seat->wlr_seat;
	struct wlr_surface *surface = keyboards->seat->shell->keyboard_focus;
	if (!menu_grab_includes(seat, surface)) {
		menu_grab_dismiss(seat);
	}
	if (!surface) {
		wlr_seat_keyboard_notify_clear_focus(seat);
		return;
	}
	struct wlr_keyboard *wlr = wlr_seat_get_keyboard(seat);
	uint32_t held[WLR_KEYBOARD_KEYS_CAP];
	size_t count = 0;
	for (size_t i = 0; wlr && i < wlr->num_keycodes; i++) {
		if (route_of(wlr->data, wlr->keycodes[i]) == TO_CLIENT) {
			held[count++] = wlr->keycodes[i];
		}
	}
	// A menu's grab would swallow the change.
	(menu_grab_is_active(seat) ? wlr_seat_keyboard_enter : wlr_seat_keyboard_notify_enter)(
		seat, surface, held, count, wlr ? &wlr->modifiers : NULL);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct keyboards *keyboards = wl_container_of(listener, keyboards, keyboard_focus);
	send_focus(keyboards);
}

// A grab swallows changes of the focus.
static void handle_grab_end(struct wl_listener *listener, void *data) {
	struct keyboards *keyboards = wl_container_of(listener, keyboards, grab_end);
	send_focus(keyboards);
}

static struct wlr_input_method_keyboard_grab_v2 *input_method_grab(struct keyboard *keyboard) {
	struct wlr_input_method_keyboard_grab_v2 *grab =
		text_input_grab(keyboard->keyboards->seat->text_input, keyboard->owner);
	if (grab) {
		wlr_input_method_keyboard_grab_v2_set_keyboard(grab, keyboard->wlr);
	}
	return grab;
}

static void handle_key(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, key);
	const struct wlr_keyboard_key_event *event = data;
	struct keyboards *keyboards = keyboard->keyboards;
	struct wlr_seat *seat = keyboards->seat->wlr_seat;
	if (event->keycode >= KEY_CNT || !keyboard->wlr->keymap) {
		return;
	}
	seat_note_activity(keyboards->seat);
	bindings_stop_repeating(keyboards->bindings);
	uint8_t *route = &keyboard->routes[event->keycode];
	if (event->state == WL_KEYBOARD_KEY_STATE_PRESSED) {
		*route = TO_BINDING; // already, in case the command moves the focus
		if (!bindings_press(keyboards->bindings, keyboard->wlr, event->keycode)) {
			*route = input_method_grab(keyboard) ? TO_INPUT_METHOD : TO_CLIENT;
		}
	}
	struct wlr_input_method_keyboard_grab_v2 *grab =
		*route == TO_INPUT_METHOD ? input_method_grab(keyboard) : NULL;
	if (grab) {
		wlr_input_method_keyboard_grab_v2_send_key(
			grab, event->time_msec, event->keycode, event->state);
	} else if (*route != TO_BINDING) {
		wlr_seat_set_keyboard(seat, keyboard->wlr);
		wlr_seat_keyboard_notify_key(seat, event->time_msec, event->keycode, event->state);
	}
}

static void end_cycle_if_released(struct keyboards *keyboards) {
	if (!(keyboards_modifiers(keyboards) & ~WLR_MODIFIER_SHIFT)) {
		focus_end_cycle(keyboards->seat->shell);
	}
}

static void handle_modifiers(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, modifiers);
	struct wlr_seat *seat = keyboard->keyboards->seat->wlr_seat;
	struct wlr_input_method_keyboard_grab_v2 *grab = input_method_grab(keyboard);
	if (grab) {
		wlr_input_method_keyboard_grab_v2_send_modifiers(grab, &keyboard->wlr->modifiers);
	} else {
		wlr_seat_set_keyboard(seat, keyboard->wlr);
		wlr_seat_keyboard_notify_modifiers(seat, &keyboard->wlr->modifiers);
	}
	end_cycle_if_released(keyboard->keyboards);
}

// wlroots has already released the keys that were held, but not the modifiers.
static void handle_destroy(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, destroy);
	struct keyboards *keyboards = keyboard->keyboards;
	struct wlr_seat *seat = keyboards->seat->wlr_seat;
	listener_remove(&keyboard->key);
	listener_remove(&keyboard->modifiers);
	listener_remove(&keyboard->destroy);
	wl_list_remove(&keyboard->link);
	if (wlr_seat_get_keyboard(seat) == keyboard->wlr) {
		struct keyboard *other, *heir = NULL;
		wl_list_for_each(other, &keyboards->list, link) {
			heir = other->wlr->keymap && !heir ? other : heir;
		}
		wlr_seat_keyboard_notify_modifiers(seat, &(struct wlr_keyboard_modifiers){0});
		wlr_seat_set_keyboard(seat, heir ? heir->wlr : NULL);
	}
	free(keyboard);
	bindings_stop_repeating(keyboards->bindings);
	end_cycle_if_released(keyboards);
}

static bool give_keymap(struct keyboards *keyboards, struct wlr_keyboard *wlr) {
	keyboards->keymap =
		keyboards->keymap ? keyboards->keymap : keymap_compile(&keyboards->seat->config->keymap);
	if (!keyboards->keymap) {
		wlr_log(WLR_ERROR, "Cannot compile the keymap; is xkb-data installed?");
	}
	return keyboards->keymap && wlr_keyboard_set_keymap(wlr, keyboards->keymap);
}

void keyboards_configure(struct keyboards *keyboards, const struct config *old) {
	const struct config *config = keyboards->seat->config;
	const struct keymap_config *a = &old->keymap, *b = &config->keymap;
	bool same = strings_equal(a->layout, b->layout) && strings_equal(a->variant, b->variant) &&
		strings_equal(a->options, b->options) && strings_equal(a->model, b->model);
	if (!same) {
		xkb_keymap_unref(keyboards->keymap);
		keyboards->keymap = NULL;
	}
	struct keyboard *keyboard;
	wl_list_for_each(keyboard, &keyboards->list, link) {
		wlr_keyboard_set_repeat_info(keyboard->wlr, config->repeat_rate, config->repeat_delay);
		if (!same && !keyboard->owner) {
			give_keymap(keyboards, keyboard->wlr);
		}
	}
}

void keyboards_add(
	struct keyboards *keyboards, struct wlr_keyboard *wlr, const struct wl_client *owner) {
	if (!owner && !give_keymap(keyboards, wlr)) {
		return;
	}
	const struct config *config = keyboards->seat->config;
	wlr_keyboard_set_repeat_info(wlr, config->repeat_rate, config->repeat_delay);
	struct keyboard *keyboard = xcalloc(1, sizeof(*keyboard));
	keyboard->keyboards = keyboards;
	keyboard->wlr = wlr;
	keyboard->owner = owner;
	wlr->data = keyboard;
	wl_list_insert(keyboards->list.prev, &keyboard->link);
	listener_add(&keyboard->key, &wlr->events.key, handle_key);
	listener_add(&keyboard->modifiers, &wlr->events.modifiers, handle_modifiers);
	listener_add(&keyboard->destroy, &wlr->base.events.destroy, handle_destroy);
	if (!owner && !wlr_seat_get_keyboard(keyboards->seat->wlr_seat)) {
		wlr_seat_set_keyboard(keyboards->seat->wlr_seat, wlr);
	}
}

struct keyboards *keyboards_create(struct wl_display *display, struct seat *seat) {
	struct keyboards *keyboards = xcalloc(1, sizeof(*keyboards));
	keyboards->seat = seat;
	wl_list_init(&keyboards->list);
	listener_add(
		&keyboards->keyboard_focus, &seat->shell->events.keyboard_focus, handle_keyboard_focus);
	listener_add(&keyboards->grab_end, &seat->wlr_seat->events.keyboard_grab_end, handle_grab_end);
	keyboards->bindings = bindings_create(display, seat);
	return keyboards;
}

void keyboards_destroy(struct keyboards *keyboards) {
	listener_remove(&keyboards->keyboard_focus);
	listener_remove(&keyboards->grab_end);
	bindings_destroy(keyboards->bindings);
	xkb_keymap_unref(keyboards->keymap);
	free(keyboards);
}

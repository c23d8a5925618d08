#include "compositor/input/keyboard.h"

#include "compositor/input/bindings.h"
#include "compositor/input/seat.h"
#include "compositor/shell/focus.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/util/log.h>

#define BINDABLE_MODIFIERS                                                                         \
	(WLR_MODIFIER_SHIFT | WLR_MODIFIER_CTRL | WLR_MODIFIER_ALT | WLR_MODIFIER_LOGO)

struct keyboards {
	struct seat *seat;
	struct wl_list list;
	struct xkb_keymap *keymap; // compiled when the first real keyboard comes
	struct wl_listener keyboard_focus;
};

struct keyboard {
	struct keyboards *keyboards;
	struct wl_list link;
	struct wlr_keyboard *wlr; // its `data` is this
	bool is_virtual;
	// Held keys whose press ran a binding. No client hears of them.
	uint32_t taken[WLR_KEYBOARD_KEYS_CAP];
	size_t taken_count;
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

// The index, or `taken_count`.
static size_t find_taken(const struct keyboard *keyboard, uint32_t keycode) {
	size_t i = 0;
	while (i < keyboard->taken_count && keyboard->taken[i] != keycode) {
		i++;
	}
	return i;
}

static void send_focus(struct keyboards *keyboards) {
	struct wlr_seat *seat = keyboards->seat->wlr_seat;
	struct wlr_surface *surface = keyboards->seat->shell->keyboard_focus;
	// A menu's grab would keep the keyboard from the new focus.
	if (wlr_seat_keyboard_has_grab(seat) && !seat->drag) {
		wlr_seat_keyboard_end_grab(seat);
		wlr_seat_pointer_end_grab(seat);
	}
	if (!surface) {
		wlr_seat_keyboard_notify_clear_focus(seat);
		return;
	}
	struct wlr_keyboard *wlr = wlr_seat_get_keyboard(seat);
	uint32_t held[WLR_KEYBOARD_KEYS_CAP];
	size_t count = 0;
	for (size_t i = 0; wlr && i < wlr->num_keycodes; i++) {
		const struct keyboard *keyboard = wlr->data;
		if (find_taken(keyboard, wlr->keycodes[i]) == keyboard->taken_count) {
			held[count++] = wlr->keycodes[i];
		}
	}
	wlr_seat_keyboard_notify_enter(seat, surface, held, count, wlr ? &wlr->modifiers : NULL);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct keyboards *keyboards = wl_container_of(listener, keyboards, keyboard_focus);
	send_focus(keyboards);
}

// True if the key belongs to a binding.
static bool take_key(struct keyboard *keyboard, const struct wlr_keyboard_key_event *event) {
	struct seat *seat = keyboard->keyboards->seat;
	size_t index = find_taken(keyboard, event->keycode);
	bool taken = index < keyboard->taken_count;
	if (event->state == WL_KEYBOARD_KEY_STATE_RELEASED) {
		if (taken) {
			keyboard->taken[index] = keyboard->taken[--keyboard->taken_count];
		}
		return taken;
	}
	const char *command = bindings_find(seat, keyboard->wlr, event->keycode, seat_modifiers(seat));
	if (!command) {
		return false;
	}
	if (!taken && keyboard->taken_count < LENGTH(keyboard->taken)) {
		keyboard->taken[keyboard->taken_count++] = event->keycode;
	}
	seat->run_command(command, seat->command_data);
	return true;
}

static void handle_key(struct wl_listener *listener, void *data) {
	struct keyboard *keyboard = wl_container_of(listener, keyboard, key);
	const struct wlr_keyboard_key_event *event = data;
	struct wlr_seat *seat = keyboard->keyboards->seat->wlr_seat;
	if (!take_key(keyboard, event)) {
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
	wlr_seat_set_keyboard(seat, keyboard->wlr);
	wlr_seat_keyboard_notify_modifiers(seat, &keyboard->wlr->modifiers);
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
	end_cycle_if_released(keyboards);
}

static struct xkb_keymap *compile_keymap(void) {
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_FLAGS);
	struct xkb_keymap *keymap =
		context ? xkb_keymap_new_from_names(context, NULL, XKB_KEYMAP_COMPILE_NO_FLAGS) : NULL;
	xkb_context_unref(context);
	if (!keymap) {
		wlr_log(WLR_ERROR, "Cannot compile the keymap; is xkb-data installed?");
	}
	return keymap;
}

void keyboards_add(struct keyboards *keyboards, struct wlr_keyboard *wlr, bool is_virtual) {
	if (!is_virtual) {
		keyboards->keymap = keyboards->keymap ? keyboards->keymap : compile_keymap();
		if (!keyboards->keymap || !wlr_keyboard_set_keymap(wlr, keyboards->keymap)) {
			return;
		}
	}
	struct keyboard *keyboard = xcalloc(1, sizeof(*keyboard));
	keyboard->keyboards = keyboards;
	keyboard->wlr = wlr;
	keyboard->is_virtual = is_virtual;
	wlr->data = keyboard;
	wl_list_insert(keyboards->list.prev, &keyboard->link);
	listener_add(&keyboard->key, &wlr->events.key, handle_key);
	listener_add(&keyboard->modifiers, &wlr->events.modifiers, handle_modifiers);
	listener_add(&keyboard->destroy, &wlr->base.events.destroy, handle_destroy);
	if (!is_virtual && !wlr_seat_get_keyboard(keyboards->seat->wlr_seat)) {
		wlr_seat_set_keyboard(keyboards->seat->wlr_seat, wlr);
	}
}

struct keyboards *keyboards_create(struct seat *seat) {
	struct keyboards *keyboards = xcalloc(1, sizeof(*keyboards));
	keyboards->seat = seat;
	wl_list_init(&keyboards->list);
	listener_add(
		&keyboards->keyboard_focus, &seat->shell->events.keyboard_focus, handle_keyboard_focus);
	return keyboards;
}

void keyboards_destroy(struct keyboards *keyboards) {
	listener_remove(&keyboards->keyboard_focus);
	xkb_keymap_unref(keyboards->keymap);
	free(keyboards);
}

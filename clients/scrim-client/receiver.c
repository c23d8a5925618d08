// Writes the input that our surfaces receive into their event logs.
#include "clients/scrim-client/receiver.h"

#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/role.h"
#include "util/alloc.h"
#include "xdg-shell-client-protocol.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xkbcommon/xkbcommon.h>

const char *const button_names[] = {"left", "right", "middle", NULL};

struct receiver {
	struct client *client;
	struct wl_keyboard *keyboard;
	struct wl_pointer *pointer;
	struct wl_touch *touch;
	struct xkb_state *state;
	// Only compared: the surfaces may have been destroyed since.
	struct wl_surface *keyboard_focus, *pointer_focus, *touch_focus;
	uint32_t serial;
};

static struct surface *surface_of(const struct receiver *receiver, const struct wl_surface *wl) {
	struct surface *surface;
	wl_list_for_each(surface, &receiver->client->surfaces, link) {
		if (surface->wl == wl) {
			return surface;
		}
	}
	return NULL;
}

__attribute__((format(printf, 3, 4))) static void note(
	const struct receiver *receiver, const struct wl_surface *wl, const char *format, ...) {
	struct surface *surface = surface_of(receiver, wl);
	va_list args;
	va_start(args, format);
	char *text = xvformat(format, args);
	va_end(args);
	if (surface) {
		surface_log(surface, "%s", text);
	}
	free(text);
}

static void handle_keymap(
	void *data, struct wl_keyboard *keyboard, uint32_t format, int32_t fd, uint32_t size) {
	struct receiver *receiver = data;
	char *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
	close(fd);
	if (text == MAP_FAILED) {
		return;
	}
	struct xkb_context *context = allocated(xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES));
	struct xkb_keymap *keymap = xkb_keymap_new_from_string(
		context, text, XKB_KEYMAP_FORMAT_TEXT_V1, XKB_KEYMAP_COMPILE_NO_FLAGS);
	xkb_state_unref(receiver->state);
	receiver->state = keymap ? xkb_state_new(keymap) : NULL;
	xkb_keymap_unref(keymap);
	xkb_context_unref(context);
	munmap(text, size);
}

static void handle_keyboard_enter(void *data, struct wl_keyboard *keyboard, uint32_t serial,
	struct wl_surface *wl, struct wl_array *keys) {
	struct receiver *receiver = data;
	receiver->keyboard_focus = wl;
	receiver->serial = serial;
	note(receiver, wl, "keyboard-enter");
}

static void handle_keyboard_leave(
	void *data, struct wl_keyboard *keyboard, uint32_t serial, struct wl_surface *wl) {
	note(data, wl, "keyboard-leave");
}

static void handle_key(void *data, struct wl_keyboard *keyboard, uint32_t serial, uint32_t time,
	uint32_t key, uint32_t state) {
	struct receiver *receiver = data;
	char name[64] = "unknown";
	if (receiver->state) {
		xkb_keysym_get_name(
			xkb_state_key_get_one_sym(receiver->state, key + 8), name, sizeof(name));
	}
	receiver->serial = state ? serial : receiver->serial;
	note(receiver, receiver->keyboard_focus, "key %s %s", name, state ? "down" : "up");
}

static void handle_modifiers(void *data, struct wl_keyboard *keyboard, uint32_t serial,
	uint32_t depressed, uint32_t latched, uint32_t locked, uint32_t group) {
	struct receiver *receiver = data;
	if (receiver->state) {
		xkb_state_update_mask(receiver->state, depressed, latched, locked, 0, 0, group);
	}
}

static void handle_repeat_info(
	void *data, struct wl_keyboard *keyboard, int32_t rate, int32_t delay) {
}

static void handle_pointer_enter(void *data, struct wl_pointer *pointer, uint32_t serial,
	struct wl_surface *wl, wl_fixed_t x, wl_fixed_t y) {
	struct receiver *receiver = data;
	receiver->pointer_focus = wl;
	note(receiver, wl, "pointer-enter");
	note(receiver, wl, "pointer %d,%d", wl_fixed_to_int(x), wl_fixed_to_int(y));
}

static void handle_pointer_leave(
	void *data, struct wl_pointer *pointer, uint32_t serial, struct wl_surface *wl) {
	note(data, wl, "pointer-leave");
}

static void handle_motion(
	void *data, struct wl_pointer *pointer, uint32_t time, wl_fixed_t x, wl_fixed_t y) {
	struct receiver *receiver = data;
	note(
		receiver, receiver->pointer_focus, "pointer %d,%d", wl_fixed_to_int(x), wl_fixed_to_int(y));
}

static void act_on_press(struct receiver *receiver, const struct wl_surface *wl, uint32_t serial) {
	const struct surface *surface = surface_of(receiver, wl);
	receiver->serial = serial;
	if (surface && surface->toplevel && surface->on_press == PRESS_MOVE) {
		xdg_toplevel_move(surface->toplevel, receiver->client->seat, serial);
	} else if (surface && surface->toplevel && surface->on_press == PRESS_RESIZE) {
		xdg_toplevel_resize(
			surface->toplevel, receiver->client->seat, serial, XDG_TOPLEVEL_RESIZE_EDGE_TOP_LEFT);
	}
}

static void handle_button(void *data, struct wl_pointer *pointer, uint32_t serial, uint32_t time,
	uint32_t button, uint32_t state) {
	struct receiver *receiver = data;
	note(receiver, receiver->pointer_focus, "button %s %s",
		button - BTN_LEFT < 3 ? button_names[button - BTN_LEFT] : "other", state ? "down" : "up");
	if (state) {
		act_on_press(receiver, receiver->pointer_focus, serial);
	}
}

static void handle_axis(
	void *data, struct wl_pointer *pointer, uint32_t time, uint32_t axis, wl_fixed_t value) {
	struct receiver *receiver = data;
	note(receiver, receiver->pointer_focus, "scroll %d", wl_fixed_to_int(value));
}

static void handle_touch_down(void *data, struct wl_touch *touch, uint32_t serial, uint32_t time,
	struct wl_surface *wl, int32_t id, wl_fixed_t x, wl_fixed_t y) {
	struct receiver *receiver = data;
	receiver->touch_focus = wl;
	note(receiver, wl, "touch down %d,%d", wl_fixed_to_int(x), wl_fixed_to_int(y));
	act_on_press(receiver, wl, serial);
}

static void handle_touch_up(
	void *data, struct wl_touch *touch, uint32_t serial, uint32_t time, int32_t id) {
	struct receiver *receiver = data;
	note(receiver, receiver->touch_focus, "touch up");
}

static void handle_touch_motion(
	void *data, struct wl_touch *touch, uint32_t time, int32_t id, wl_fixed_t x, wl_fixed_t y) {
	struct receiver *receiver = data;
	note(receiver, receiver->touch_focus, "touch move %d,%d", wl_fixed_to_int(x),
		wl_fixed_to_int(y));
}

static void handle_touch_frame(void *data, struct wl_touch *touch) {
}

static void handle_touch_cancel(void *data, struct wl_touch *touch) {
	struct receiver *receiver = data;
	note(receiver, receiver->touch_focus, "touch cancel");
}

static void handle_capabilities(void *data, struct wl_seat *seat, uint32_t capabilities) {
	static const struct wl_keyboard_listener keyboard_listener = {handle_keymap,
		handle_keyboard_enter, handle_keyboard_leave, handle_key, handle_modifiers,
		handle_repeat_info};
	static const struct wl_pointer_listener pointer_listener = {
		handle_pointer_enter, handle_pointer_leave, handle_motion, handle_button, handle_axis};
	static const struct wl_touch_listener touch_listener = {handle_touch_down, handle_touch_up,
		handle_touch_motion, handle_touch_frame, handle_touch_cancel};
	struct receiver *receiver = data;
	if (capabilities & WL_SEAT_CAPABILITY_KEYBOARD && !receiver->keyboard) {
		receiver->keyboard = wl_seat_get_keyboard(seat);
		wl_keyboard_add_listener(receiver->keyboard, &keyboard_listener, receiver);
	}
	if (capabilities & WL_SEAT_CAPABILITY_POINTER && !receiver->pointer) {
		receiver->pointer = wl_seat_get_pointer(seat);
		wl_pointer_add_listener(receiver->pointer, &pointer_listener, receiver);
	}
	if (capabilities & WL_SEAT_CAPABILITY_TOUCH && !receiver->touch) {
		receiver->touch = wl_seat_get_touch(seat);
		wl_touch_add_listener(receiver->touch, &touch_listener, receiver);
	} else if (!(capabilities & WL_SEAT_CAPABILITY_TOUCH) && receiver->touch) {
		wl_touch_destroy(receiver->touch);
		receiver->touch = NULL;
	}
}

static void handle_name(void *data, struct wl_seat *seat, const char *name) {
}

void receiver_start(struct client *client) {
	static const struct wl_seat_listener listener = {handle_capabilities, handle_name};
	client->receiver = xcalloc(1, sizeof(*client->receiver));
	client->receiver->client = client;
	if (client->seat) {
		wl_seat_add_listener(client->seat, &listener, client->receiver);
	}
}

void receiver_stop(struct client *client) {
	struct receiver *receiver = client->receiver;
	if (!receiver) {
		return;
	}
	void *const proxies[] = {receiver->keyboard, receiver->pointer, receiver->touch};
	for (size_t i = 0; i < LENGTH(proxies); i++) {
		if (proxies[i]) {
			wl_proxy_destroy(proxies[i]);
		}
	}
	xkb_state_unref(receiver->state);
	free(receiver);
}

uint32_t receiver_serial(const struct client *client) {
	return client->receiver->serial;
}

// The statements that work a virtual keyboard and pointer.
#include "clients/scrim-client/sender.h"

#include "clients/scrim-client/receiver.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/number.h"
#include "util/parse.h"
#include "virtual-keyboard-unstable-v1-client-protocol.h"
#include "wlr-virtual-pointer-unstable-v1-client-protocol.h"

#include <limits.h>
#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xkbcommon/xkbcommon.h>

#define EVDEV_OFFSET 8
#define MAX_CHORD 8

struct sender {
	struct zwp_virtual_keyboard_v1 *keyboard;
	struct xkb_state *state;
	struct zwlr_virtual_pointer_v1 *pointer;
};

static struct sender *sender_of(struct client *client) {
	client->sender = client->sender ? client->sender : xcalloc(1, sizeof(*client->sender));
	return client->sender;
}

static bool send_keymap(struct sender *sender, struct xkb_keymap *keymap) {
	char *text = allocated(xkb_keymap_get_as_string(keymap, XKB_KEYMAP_FORMAT_TEXT_V1));
	size_t size = strlen(text) + 1;
	int fd = memfd_create("keymap", MFD_CLOEXEC);
	bool ok = fd >= 0 && write(fd, text, size) == (ssize_t)size;
	if (ok) {
		zwp_virtual_keyboard_v1_keymap(
			sender->keyboard, WL_KEYBOARD_KEYMAP_FORMAT_XKB_V1, fd, size);
	}
	if (fd >= 0) {
		close(fd);
	}
	free(text);
	return ok;
}

static bool plug_keyboard(struct client *client, struct error *error) {
	struct sender *sender = sender_of(client);
	if (sender->keyboard) {
		return true;
	}
	if (!client_needs(client, keyboard_manager, error) || !client_needs(client, seat, error)) {
		return false;
	}
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
	struct xkb_keymap *keymap =
		context ? xkb_keymap_new_from_names(context, NULL, XKB_KEYMAP_COMPILE_NO_FLAGS) : NULL;
	sender->keyboard = zwp_virtual_keyboard_manager_v1_create_virtual_keyboard(
		client->keyboard_manager, client->seat);
	sender->state = keymap && send_keymap(sender, keymap) ? xkb_state_new(keymap) : NULL;
	xkb_keymap_unref(keymap);
	xkb_context_unref(context);
	return sender->state || fail(error, "cannot make a keymap; is xkb-data installed?");
}

static bool find_key(
	struct sender *sender, const char *name, xkb_keycode_t *keycode, struct error *error) {
	static const char *const aliases[][2] = {
		{"Super", "Super_L"}, {"Alt", "Alt_L"}, {"Ctrl", "Control_L"}, {"Shift", "Shift_L"}};
	for (size_t i = 0; i < LENGTH(aliases); i++) {
		name = strcasecmp(name, aliases[i][0]) == 0 ? aliases[i][1] : name;
	}
	xkb_keysym_t wanted = xkb_keysym_from_name(name, XKB_KEYSYM_CASE_INSENSITIVE);
	struct xkb_keymap *keymap = xkb_state_get_keymap(sender->state);
	for (*keycode = xkb_keymap_min_keycode(keymap); *keycode <= xkb_keymap_max_keycode(keymap);
		++*keycode) {
		const xkb_keysym_t *keysyms = NULL;
		if (xkb_keymap_key_get_syms_by_level(keymap, *keycode, 0, 0, &keysyms) == 1 &&
			keysyms[0] == wanted) {
			return true;
		}
	}
	return fail(error, "a US keyboard has no key '%s'", name);
}

static void send_key(struct sender *sender, xkb_keycode_t keycode, bool down) {
	struct xkb_state *state = sender->state;
	zwp_virtual_keyboard_v1_key(sender->keyboard, clock_event_time(), keycode - EVDEV_OFFSET, down);
	if (xkb_state_update_key(state, keycode, down ? XKB_KEY_DOWN : XKB_KEY_UP)) {
		zwp_virtual_keyboard_v1_modifiers(sender->keyboard,
			xkb_state_serialize_mods(state, XKB_STATE_MODS_DEPRESSED),
			xkb_state_serialize_mods(state, XKB_STATE_MODS_LATCHED),
			xkb_state_serialize_mods(state, XKB_STATE_MODS_LOCKED), 0);
	}
}

bool sender_key(struct client *client, char **words, struct error *error) {
	enum {
		TAP,
		DOWN,
		UP
	};
	static const char *const actions[] = {"tap", "down", "up", NULL};
	int action = TAP;
	if (!plug_keyboard(client, error) ||
		(words[1] && !parse_choice(words[1], actions, &action, error))) {
		return false;
	}
	xkb_keycode_t chord[MAX_CHORD];
	size_t count = 0;
	for (const char *name; (name = strsep(&words[0], "+"));) {
		if (count == MAX_CHORD) {
			return fail(error, "more than %d keys at once", MAX_CHORD);
		}
		if (!find_key(client->sender, name, &chord[count++], error)) {
			return false;
		}
	}
	for (size_t i = 0; action != UP && i < count; i++) {
		send_key(client->sender, chord[i], true);
	}
	for (size_t i = count; action != DOWN && i-- > 0;) {
		send_key(client->sender, chord[i], false);
	}
	return client_roundtrip(client, error);
}

// The protocol takes a fraction of the whole layout.
static bool move_to(struct client *client, int x, int y, struct error *error) {
	struct answer answer;
	if (!client_ask(client, (const char *const[]){"outputs", NULL}, &answer, error)) {
		return false;
	}
	int left = INT_MAX, top = INT_MAX, right = INT_MIN, bottom = INT_MIN;
	size_t index, count;
	yyjson_val *output;
	yyjson_arr_foreach(yyjson_obj_get(answer.result, "outputs"), index, count, output) {
		int box[4];
		for (size_t i = 0; i < LENGTH(box); i++) {
			box[i] = yyjson_get_int(yyjson_arr_get(yyjson_obj_get(output, "box"), i));
		}
		if (box[2]) {
			left = min_int(left, box[0]);
			top = min_int(top, box[1]);
			right = max_int(right, box[0] + box[2]);
			bottom = max_int(bottom, box[1] + box[3]);
		}
	}
	answer_finish(&answer);
	if (x < left || x >= right || y < top || y >= bottom) {
		return fail(error, "%d,%d is outside the outputs", x, y);
	}
	// A quarter of a pixel in, so that rounding cannot land it on the pixel before.
	zwlr_virtual_pointer_v1_motion_absolute(client->sender->pointer, clock_event_time(),
		4 * (x - left) + 1, 4 * (y - top) + 1, 4 * (right - left), 4 * (bottom - top));
	return true;
}

static bool work_pointer(struct client *client, char **words, struct error *error) {
	enum {
		TO,
		BY,
		SCROLL,
		DOWN,
		UP,
		CLICK
	};
	static const char *const actions[] = {"to", "by", "scroll", "down", "up", "click", NULL};
	struct zwlr_virtual_pointer_v1 *pointer = client->sender->pointer;
	int action = 0, x = 0, y = 0;
	if (!parse_choice(words[0], actions, &action, error)) {
		return false;
	}
	const char *value = words[1] ? words[1] : "";
	if (action == TO) {
		return parse_point(value, &x, &y, error) && move_to(client, x, y, error);
	}
	if (action == BY && parse_point(value, &x, &y, error)) {
		zwlr_virtual_pointer_v1_motion(
			pointer, clock_event_time(), wl_fixed_from_int(x), wl_fixed_from_int(y));
		return true;
	}
	if (action == SCROLL && parse_int(value, -10000, 10000, &y, error)) {
		zwlr_virtual_pointer_v1_axis(
			pointer, clock_event_time(), WL_POINTER_AXIS_VERTICAL_SCROLL, wl_fixed_from_int(y));
		return true;
	}
	int button = 0;
	if (action < DOWN || (words[1] && !parse_choice(value, button_names, &button, error))) {
		return false;
	}
	if (action != UP) {
		zwlr_virtual_pointer_v1_button(
			pointer, clock_event_time(), BTN_LEFT + button, WL_POINTER_BUTTON_STATE_PRESSED);
	}
	if (action == CLICK) {
		zwlr_virtual_pointer_v1_frame(pointer);
	}
	if (action != DOWN) {
		zwlr_virtual_pointer_v1_button(
			pointer, clock_event_time(), BTN_LEFT + button, WL_POINTER_BUTTON_STATE_RELEASED);
	}
	return true;
}

bool sender_pointer(struct client *client, char **words, struct error *error) {
	struct sender *sender = sender_of(client);
	if (!client_needs(client, pointer_manager, error)) {
		return false;
	}
	if (!sender->pointer) {
		sender->pointer = zwlr_virtual_pointer_manager_v1_create_virtual_pointer(
			client->pointer_manager, client->seat);
	}
	if (!work_pointer(client, words, error)) {
		return false;
	}
	zwlr_virtual_pointer_v1_frame(sender->pointer);
	return client_roundtrip(client, error);
}

void sender_unplug(struct client *client) {
	struct sender *sender = client->sender;
	if (!sender) {
		return;
	}
	if (sender->keyboard) {
		zwp_virtual_keyboard_v1_destroy(sender->keyboard);
	}
	if (sender->pointer) {
		zwlr_virtual_pointer_v1_destroy(sender->pointer);
	}
	xkb_state_unref(sender->state);
	free(sender);
	client->sender = NULL;
}

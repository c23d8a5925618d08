#include "compositor/input/seat.h"

#include "compositor/input/keyboard.h"
#include "compositor/input/pointer.h"
#include "compositor/output/backend.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/backend.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_virtual_keyboard_v1.h>
#include <wlr/types/wlr_virtual_pointer_v1.h>

uint32_t seat_chosen_modifier(const struct seat *seat) {
	switch (seat->config->modifier) {
	case MODIFIER_AUTO:
		return seat->nested ? WLR_MODIFIER_ALT : WLR_MODIFIER_LOGO;
	case MODIFIER_ALT:
		return WLR_MODIFIER_ALT;
	case MODIFIER_CTRL:
		return WLR_MODIFIER_CTRL;
	default:
		return WLR_MODIFIER_LOGO;
	}
}

uint32_t seat_modifiers(const struct seat *seat) {
	return keyboards_modifiers(seat->keyboards);
}

static void handle_new_input(struct wl_listener *listener, void *data) {
	struct seat *seat = wl_container_of(listener, seat, new_input);
	struct wlr_input_device *device = data;
	if (device->type == WLR_INPUT_DEVICE_KEYBOARD) {
		keyboards_add(seat->keyboards, wlr_keyboard_from_input_device(device), false);
	} else if (device->type == WLR_INPUT_DEVICE_POINTER) {
		pointer_add_device(seat->pointer, device, NULL);
	}
}

static void handle_new_virtual_keyboard(struct wl_listener *listener, void *data) {
	struct seat *seat = wl_container_of(listener, seat, new_virtual_keyboard);
	struct wlr_virtual_keyboard_v1 *keyboard = data;
	keyboards_add(seat->keyboards, &keyboard->keyboard, true);
}

static void handle_new_virtual_pointer(struct wl_listener *listener, void *data) {
	struct seat *seat = wl_container_of(listener, seat, new_virtual_pointer);
	struct wlr_virtual_pointer_v1_new_pointer_event *event = data;
	pointer_add_device(seat->pointer, &event->new_pointer->pointer.base, event->suggested_output);
}

static void handle_backend_destroy(struct wl_listener *listener, void *data) {
	struct seat *seat = wl_container_of(listener, seat, backend_destroy);
	listener_remove(&seat->new_input);
	listener_remove(&seat->backend_destroy);
}

static void handle_request_set_selection(struct wl_listener *listener, void *data) {
	struct seat *seat = wl_container_of(listener, seat, request_set_selection);
	struct wlr_seat_request_set_selection_event *event = data;
	wlr_seat_set_selection(seat->wlr_seat, event->source, event->serial);
}

void seat_set_config(struct seat *seat, const struct config *config) {
	seat->config = config;
}

struct seat *seat_create(struct wl_display *display, struct backend *backend, struct shell *shell,
	const struct config *config, command_func run_command, void *command_data) {
	struct seat *seat = xcalloc(1, sizeof(*seat));
	*seat = (struct seat){
		.wlr_seat = allocated(wlr_seat_create(display, "seat0")),
		.shell = shell,
		.config = config,
		.nested = backend_is_nested(backend),
		.run_command = run_command,
		.command_data = command_data,
	};
	// Always on offer, so that clients are listening before a short-lived virtual device speaks.
	wlr_seat_set_capabilities(
		seat->wlr_seat, WL_SEAT_CAPABILITY_KEYBOARD | WL_SEAT_CAPABILITY_POINTER);
	seat->keyboards = keyboards_create(seat);
	seat->pointer = pointer_create(seat);

	allocated(wlr_data_device_manager_create(display));
	struct wlr_virtual_keyboard_manager_v1 *keyboards =
		allocated(wlr_virtual_keyboard_manager_v1_create(display));
	struct wlr_virtual_pointer_manager_v1 *pointers =
		allocated(wlr_virtual_pointer_manager_v1_create(display));
	listener_add(&seat->new_input, &backend->all->events.new_input, handle_new_input);
	listener_add(&seat->backend_destroy, &backend->all->events.destroy, handle_backend_destroy);
	listener_add(&seat->new_virtual_keyboard, &keyboards->events.new_virtual_keyboard,
		handle_new_virtual_keyboard);
	listener_add(&seat->new_virtual_pointer, &pointers->events.new_virtual_pointer,
		handle_new_virtual_pointer);
	listener_add(&seat->request_set_selection, &seat->wlr_seat->events.request_set_selection,
		handle_request_set_selection);
	return seat;
}

void seat_destroy(struct seat *seat) {
	if (!seat) {
		return;
	}
	listener_remove(&seat->new_virtual_keyboard);
	listener_remove(&seat->new_virtual_pointer);
	listener_remove(&seat->request_set_selection);
	pointer_destroy(seat->pointer);
	keyboards_destroy(seat->keyboards);
	wlr_seat_destroy(seat->wlr_seat);
	free(seat);
}

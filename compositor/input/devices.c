// Takes in input devices, real and virtual, and gives each to the part of the seat that works it.
#include "compositor/input/devices.h"

#include "compositor/input/keyboard.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/input/tablet.h"
#include "compositor/input/touch.h"
#include "compositor/input/touch_mapping.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/backend/libinput.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_switch.h>
#include <wlr/types/wlr_tablet_tool.h>
#include <wlr/types/wlr_touch.h>
#include <wlr/types/wlr_virtual_keyboard_v1.h>
#include <wlr/types/wlr_virtual_pointer_v1.h>

struct devices {
	struct seat *seat;
	struct wl_listener new_input, backend_destroy, new_virtual_keyboard, new_virtual_pointer,
		outputs_change;
};

struct device {
	struct listed_device listed;
	struct devices *devices;
	struct wl_listener toggle, destroy;
};

// libinput ignores a setting that a device does not have.
static void configure_libinput(struct libinput_device *device, const struct input_config *input) {
	const struct pointer_config *settings = &input->pointer;
	libinput_device_config_send_events_set_mode(device,
		input->enabled ? LIBINPUT_CONFIG_SEND_EVENTS_ENABLED
					   : LIBINPUT_CONFIG_SEND_EVENTS_DISABLED);
	libinput_device_config_scroll_set_natural_scroll_enabled(device, settings->natural_scroll);
	libinput_device_config_left_handed_set(device, settings->left_handed);
	libinput_device_config_accel_set_profile(device,
		settings->flat ? LIBINPUT_CONFIG_ACCEL_PROFILE_FLAT
					   : LIBINPUT_CONFIG_ACCEL_PROFILE_ADAPTIVE);
	libinput_device_config_accel_set_speed(device, settings->speed);
	libinput_device_config_tap_set_enabled(
		device, settings->tap ? LIBINPUT_CONFIG_TAP_ENABLED : LIBINPUT_CONFIG_TAP_DISABLED);
	libinput_device_config_dwt_set_enabled(device,
		settings->disable_while_typing ? LIBINPUT_CONFIG_DWT_ENABLED
									   : LIBINPUT_CONFIG_DWT_DISABLED);
}

static struct output *find_output(
	const struct seat *seat, struct wlr_input_device *wlr, char *chosen) {
	struct outputs *outputs = seat->shell->outputs;
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		struct output_identity identity = output_identify(output);
		if (chosen &&
			output_section_matches(&(struct output_config){.named.name = chosen}, &identity)) {
			return output;
		}
	}
	if (wlr->type == WLR_INPUT_DEVICE_TOUCH) {
		return touch_find_output(outputs, seat->config, wlr_touch_from_input_device(wlr));
	}
	if (wlr->type == WLR_INPUT_DEVICE_TABLET) {
		const struct wlr_tablet *tablet = wlr_tablet_from_input_device(wlr);
		return output_of_size(outputs, tablet->width_mm, tablet->height_mm);
	}
	const char *name = wlr_pointer_from_input_device(wlr)->output_name;
	return name ? outputs_find(outputs, name) : NULL;
}

static bool moves_cursor(const struct wlr_input_device *wlr) {
	return wlr->type == WLR_INPUT_DEVICE_POINTER || wlr->type == WLR_INPUT_DEVICE_TOUCH ||
		wlr->type == WLR_INPUT_DEVICE_TABLET;
}

static void configure(struct device *device) {
	struct seat *seat = device->devices->seat;
	struct wlr_input_device *wlr = device->listed.wlr;
	struct libinput_device *handle =
		wlr_input_device_is_libinput(wlr) ? wlr_libinput_get_device_handle(wlr) : NULL;
	// A left-handed tablet is upside down, which those who swap their mouse's buttons do not mean.
	struct config of_its_kind = *seat->config;
	of_its_kind.mouse.left_handed &=
		!handle || libinput_device_has_capability(handle, LIBINPUT_DEVICE_CAP_POINTER);
	struct input_config input = config_for_input(
		&of_its_kind, wlr->name, handle && libinput_device_config_tap_get_finger_count(handle) > 0);
	if (handle) {
		configure_libinput(handle, &input);
	}
	if (moves_cursor(wlr)) {
		struct output *output = find_output(seat, wlr, input.output);
		wlr_cursor_map_input_to_output(seat->pointer->cursor, wlr,
			output && !wlr_box_empty(&output->box) ? output->wlr_output : NULL);
	}
}

void devices_configure(struct devices *devices) {
	struct device *device;
	wl_list_for_each(device, &devices->seat->device_list, listed.link) {
		configure(device);
	}
}

static bool has_any(const struct devices *devices, enum wlr_input_device_type type) {
	const struct device *device;
	wl_list_for_each(device, &devices->seat->device_list, listed.link) {
		if (device->listed.wlr->type == type) {
			return true;
		}
	}
	return false;
}

// A keyboard and a pointer are always on offer, so that clients are already listening when a
// short-lived virtual device speaks.
static void update_capabilities(struct devices *devices) {
	uint32_t touch = has_any(devices, WLR_INPUT_DEVICE_TOUCH) ? WL_SEAT_CAPABILITY_TOUCH : 0;
	wlr_seat_set_capabilities(
		devices->seat->wlr_seat, WL_SEAT_CAPABILITY_KEYBOARD | WL_SEAT_CAPABILITY_POINTER | touch);
}

static void handle_toggle(struct wl_listener *listener, void *data) {
	struct device *device = wl_container_of(listener, device, toggle);
	const struct wlr_switch_toggle_event *event = data;
	if (event->switch_type == WLR_SWITCH_TYPE_LID) {
		outputs_set_lid(
			device->devices->seat->shell->outputs, event->switch_state == WLR_SWITCH_STATE_ON);
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct device *device = wl_container_of(listener, device, destroy);
	struct devices *devices = device->devices;
	listener_remove(&device->toggle);
	listener_remove(&device->destroy);
	wl_list_remove(&device->listed.link);
	if (device->listed.wlr->type == WLR_INPUT_DEVICE_POINTER) {
		pointer_note_unplugged(devices->seat->pointer, !has_any(devices, WLR_INPUT_DEVICE_POINTER));
	} else if (device->listed.wlr->type == WLR_INPUT_DEVICE_TOUCH) {
		touch_cancel(devices->seat->touch);
	}
	free(device);
	update_capabilities(devices);
}

static void add(struct devices *devices, struct wlr_input_device *wlr) {
	struct device *device = xcalloc(1, sizeof(*device));
	device->devices = devices;
	device->listed.wlr = wlr;
	struct seat *seat = devices->seat;
	wl_list_insert(seat->device_list.prev, &device->listed.link);
	listener_add(&device->destroy, &wlr->events.destroy, handle_destroy);
	if (wlr->type == WLR_INPUT_DEVICE_SWITCH) {
		listener_add(
			&device->toggle, &wlr_switch_from_input_device(wlr)->events.toggle, handle_toggle);
	} else if (wlr->type == WLR_INPUT_DEVICE_KEYBOARD) {
		keyboards_add(seat->keyboards, wlr_keyboard_from_input_device(wlr), NULL);
	} else if (wlr->type == WLR_INPUT_DEVICE_TABLET || wlr->type == WLR_INPUT_DEVICE_TABLET_PAD) {
		tablets_add(seat->tablets, wlr);
	}
	if (moves_cursor(wlr)) {
		wlr_cursor_attach_input_device(seat->pointer->cursor, wlr);
	}
	configure(device);
	update_capabilities(devices);
}

static void handle_new_input(struct wl_listener *listener, void *data) {
	struct devices *devices = wl_container_of(listener, devices, new_input);
	add(devices, data);
}

static void handle_new_virtual_keyboard(struct wl_listener *listener, void *data) {
	struct devices *devices = wl_container_of(listener, devices, new_virtual_keyboard);
	struct wlr_virtual_keyboard_v1 *keyboard = data;
	keyboards_add(
		devices->seat->keyboards, &keyboard->keyboard, wl_resource_get_client(keyboard->resource));
}

static void handle_new_virtual_pointer(struct wl_listener *listener, void *data) {
	struct devices *devices = wl_container_of(listener, devices, new_virtual_pointer);
	const struct wlr_virtual_pointer_v1_new_pointer_event *event = data;
	struct wlr_pointer *pointer = &event->new_pointer->pointer;
	if (event->suggested_output) {
		replace_string(&pointer->output_name, event->suggested_output->name);
	}
	add(devices, &pointer->base);
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct devices *devices = wl_container_of(listener, devices, outputs_change);
	devices_configure(devices);
}

static void handle_backend_destroy(struct wl_listener *listener, void *data) {
	struct devices *devices = wl_container_of(listener, devices, backend_destroy);
	listener_remove(&devices->new_input);
	listener_remove(&devices->backend_destroy);
}

struct devices *devices_create(
	struct wl_display *display, struct backend *backend, struct seat *seat) {
	struct devices *devices = xcalloc(1, sizeof(*devices));
	devices->seat = seat;
	struct wlr_virtual_keyboard_manager_v1 *keyboards =
		allocated(wlr_virtual_keyboard_manager_v1_create(display));
	struct wlr_virtual_pointer_manager_v1 *pointers =
		allocated(wlr_virtual_pointer_manager_v1_create(display));
	listener_add(&devices->new_input, &backend->all->events.new_input, handle_new_input);
	listener_add(&devices->backend_destroy, &backend->all->events.destroy, handle_backend_destroy);
	listener_add(&devices->new_virtual_keyboard, &keyboards->events.new_virtual_keyboard,
		handle_new_virtual_keyboard);
	listener_add(&devices->new_virtual_pointer, &pointers->events.new_virtual_pointer,
		handle_new_virtual_pointer);
	listener_add(
		&devices->outputs_change, &seat->shell->outputs->events.change, handle_outputs_change);
	update_capabilities(devices);
	return devices;
}

void devices_destroy(struct devices *devices) {
	listener_remove(&devices->new_virtual_keyboard);
	listener_remove(&devices->new_virtual_pointer);
	listener_remove(&devices->outputs_change);
	free(devices);
}

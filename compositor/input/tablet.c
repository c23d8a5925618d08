// Drawing tablets. On a surface whose client knows nothing of them, the pen works the pointer.
#include "compositor/input/tablet.h"

#include "compositor/input/grabs.h"
#include "compositor/input/idle.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/input/tablet_pad.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/hit_test.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <linux/input-event-codes.h>
#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_tablet_tool.h>
#include <wlr/types/wlr_tablet_v2.h>

struct tablets {
	struct seat *seat;
	struct wlr_tablet_manager_v2 *manager;
	struct wl_list tools;
	struct pads pads;
	struct wl_listener proximity, axis, tip, button, grab_request, lock;
};

// The `data` of its wlr_tablet_tool. That of a wlr_tablet is its wlr_tablet_v2_tablet.
struct tool {
	struct tablets *tablets;
	struct wl_list link;
	struct wlr_tablet_v2_tablet_tool *v2;
	double origin_x, origin_y; // of the surface that it is over, in the layout
	double tilt_x, tilt_y;
	uint32_t as_pointer; // the pointer's buttons that it holds, a bit for each from BTN_LEFT
	struct wl_listener set_cursor, destroy, surface_destroy;
};

// NULL while it works the pointer. wlroots keeps `focused_surface` when a client drops its tool.
static struct wlr_surface *surface_of(struct tool *tool) {
	if (!tool->v2->current_client) {
		tool->v2->focused_surface = NULL;
	}
	return tool->v2->focused_surface;
}

static void press_pointer(struct tool *tool, uint32_t time, uint32_t button, bool pressed) {
	struct seat *seat = tool->tablets->seat;
	uint32_t bit = 1U << (button - BTN_LEFT);
	if (pressed != ((tool->as_pointer & bit) != 0)) {
		tool->as_pointer ^= bit;
		pointer_button(seat->pointer, time, button, pressed);
		wlr_seat_pointer_notify_frame(seat->wlr_seat);
	}
}

static void leave_surface(struct tool *tool) {
	listener_remove(&tool->surface_destroy);
	wlr_send_tablet_v2_tablet_tool_proximity_out(tool->v2);
	tool->v2->is_down = false;
	tool->v2->num_buttons = 0;
}

static void handle_surface_destroy(struct wl_listener *listener, void *data) {
	struct tool *tool = wl_container_of(listener, tool, surface_destroy);
	leave_surface(tool);
}

// wlroots would leave its own listener in the surface, if the client dropped its tool first.
static void enter_surface(
	struct tool *tool, struct wlr_tablet *tablet, struct wlr_surface *surface) {
	wlr_send_tablet_v2_tablet_tool_proximity_in(tool->v2, tablet->data, surface);
	wl_list_remove(&tool->v2->surface_destroy.link);
	wl_list_init(&tool->v2->surface_destroy.link);
	listener_remove(&tool->surface_destroy);
	listener_add(&tool->surface_destroy, &surface->events.destroy, handle_surface_destroy);
}

static void let_go(struct tool *tool) {
	leave_surface(tool);
	for (uint32_t button = BTN_LEFT; button <= BTN_MIDDLE; button++) {
		press_pointer(tool, clock_event_time(), button, false);
	}
}

static void handle_set_cursor(struct wl_listener *listener, void *data) {
	struct tool *tool = wl_container_of(listener, tool, set_cursor);
	const struct wlr_tablet_v2_event_cursor *event = data;
	const struct wlr_surface *surface = surface_of(tool);
	if (surface && event->seat_client &&
		event->seat_client->client == wl_resource_get_client(surface->resource)) {
		cursor_image_set_surface(&tool->tablets->seat->pointer->image, event->surface,
			event->hotspot_x, event->hotspot_y);
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct tool *tool = wl_container_of(listener, tool, destroy);
	let_go(tool);
	listener_remove(&tool->set_cursor);
	listener_remove(&tool->destroy);
	wl_list_remove(&tool->link);
	free(tool);
}

// NULL for a totem, which the tablet protocol has no type for.
static struct tool *tool_for(struct tablets *tablets, struct wlr_tablet_tool *wlr) {
	idle_note_activity(tablets->seat->idle);
	if (!wlr->data && wlr->type != WLR_TABLET_TOOL_TYPE_TOTEM) {
		struct tool *tool = wlr->data = xcalloc(1, sizeof(*tool));
		tool->tablets = tablets;
		wl_list_insert(&tablets->tools, &tool->link);
		listener_add(&tool->destroy, &wlr->events.destroy, handle_destroy); // before wlroots' own
		tool->v2 =
			allocated(wlr_tablet_tool_create(tablets->manager, tablets->seat->wlr_seat, wlr));
		listener_add(&tool->set_cursor, &tool->v2->events.set_cursor, handle_set_cursor);
	}
	return wlr->data;
}

// While its tip or a button is down, a stroke stays with the surface where it began.
static void follow_cursor(struct tool *tool, struct wlr_tablet *tablet, uint32_t time) {
	struct seat *seat = tool->tablets->seat;
	struct pointer *pointer = seat->pointer;
	double x = pointer->cursor->x, y = pointer->cursor->y;
	struct wlr_surface *surface = surface_of(tool);
	struct hit hit = shell_hit(seat->shell, x, y);
	cursor_image_set_visible(&pointer->image, true);
	if (!surface || !(tool->v2->is_down || tool->v2->num_buttons)) {
		bool native = hit.surface && !tool->as_pointer && !osd_has_menu(seat->osd) &&
			!seat->wlr_seat->pointer_state.button_count &&
			wlr_surface_accepts_tablet_v2(tablet->data, hit.surface);
		if (surface != (native ? hit.surface : NULL)) {
			leave_surface(tool);
			cursor_image_set_shape(&pointer->image, "default");
		}
		if (native) {
			enter_surface(tool, tablet, hit.surface);
			tool->origin_x = x - hit.x;
			tool->origin_y = y - hit.y;
		}
	}
	pointer_lend_to_pen(pointer, surface_of(tool));
	if (surface_of(tool)) {
		wlr_send_tablet_v2_tablet_tool_motion(tool->v2, x - tool->origin_x, y - tool->origin_y);
	} else {
		pointer_move_to(pointer, time, x, y);
		wlr_seat_pointer_notify_frame(seat->wlr_seat);
	}
}

static void handle_proximity(struct wl_listener *listener, void *data) {
	struct tablets *tablets = wl_container_of(listener, tablets, proximity);
	const struct wlr_tablet_tool_proximity_event *event = data;
	struct tool *tool = tool_for(tablets, event->tool);
	if (!tool) {
		return;
	}
	if (event->state == WLR_TABLET_TOOL_PROXIMITY_OUT) {
		let_go(tool);
		pointer_lend_to_pen(tablets->seat->pointer, false);
		return;
	}
	wlr_cursor_warp_absolute(
		tablets->seat->pointer->cursor, &event->tablet->base, event->x, event->y);
	follow_cursor(tool, event->tablet, event->time_msec);
}

static void send_axes(struct tool *tool, const struct wlr_tablet_tool_axis_event *event) {
	uint32_t axes = event->updated_axes;
	tool->tilt_x = axes & WLR_TABLET_TOOL_AXIS_TILT_X ? event->tilt_x : tool->tilt_x;
	tool->tilt_y = axes & WLR_TABLET_TOOL_AXIS_TILT_Y ? event->tilt_y : tool->tilt_y;
	if (axes & WLR_TABLET_TOOL_AXIS_PRESSURE) {
		wlr_send_tablet_v2_tablet_tool_pressure(tool->v2, event->pressure);
	}
	if (axes & WLR_TABLET_TOOL_AXIS_DISTANCE) {
		wlr_send_tablet_v2_tablet_tool_distance(tool->v2, event->distance);
	}
	if (axes & (WLR_TABLET_TOOL_AXIS_TILT_X | WLR_TABLET_TOOL_AXIS_TILT_Y)) {
		wlr_send_tablet_v2_tablet_tool_tilt(tool->v2, tool->tilt_x, tool->tilt_y);
	}
	if (axes & WLR_TABLET_TOOL_AXIS_ROTATION) {
		wlr_send_tablet_v2_tablet_tool_rotation(tool->v2, event->rotation);
	}
	if (axes & WLR_TABLET_TOOL_AXIS_SLIDER) {
		wlr_send_tablet_v2_tablet_tool_slider(tool->v2, event->slider);
	}
	if (axes & WLR_TABLET_TOOL_AXIS_WHEEL) {
		wlr_send_tablet_v2_tablet_tool_wheel(tool->v2, event->wheel_delta, 0);
	}
}

static void handle_axis(struct wl_listener *listener, void *data) {
	struct tablets *tablets = wl_container_of(listener, tablets, axis);
	const struct wlr_tablet_tool_axis_event *event = data;
	struct tool *tool = tool_for(tablets, event->tool);
	if (!tool) {
		return;
	}
	struct wlr_cursor *cursor = tablets->seat->pointer->cursor;
	enum wlr_tablet_tool_type type = event->tool->type;
	if (type == WLR_TABLET_TOOL_TYPE_MOUSE || type == WLR_TABLET_TOOL_TYPE_LENS) {
		wlr_cursor_move(cursor, &event->tablet->base, event->dx, event->dy);
	} else {
		wlr_cursor_warp_absolute(cursor, &event->tablet->base,
			event->updated_axes & WLR_TABLET_TOOL_AXIS_X ? event->x : NAN,
			event->updated_axes & WLR_TABLET_TOOL_AXIS_Y ? event->y : NAN);
	}
	follow_cursor(tool, event->tablet, event->time_msec);
	send_axes(tool, event);
}

static void handle_tip(struct wl_listener *listener, void *data) {
	struct tablets *tablets = wl_container_of(listener, tablets, tip);
	const struct wlr_tablet_tool_tip_event *event = data;
	struct tool *tool = tool_for(tablets, event->tool);
	if (!tool) {
		return;
	}
	struct seat *seat = tablets->seat;
	const struct wlr_cursor *cursor = seat->pointer->cursor;
	bool down = event->state == WLR_TABLET_TOOL_TIP_DOWN;
	follow_cursor(tool, event->tablet, event->time_msec);
	if (!surface_of(tool)) {
		press_pointer(tool, event->time_msec, BTN_LEFT, down);
	} else if (!down && tool->v2->is_down) {
		wlr_send_tablet_v2_tablet_tool_up(tool->v2);
	} else if (down && !grabs_press(seat->grabs, surface_of(tool))) {
		struct hit hit = shell_hit(seat->shell, cursor->x, cursor->y);
		osd_press(seat->osd, cursor->x, cursor->y);
		if (!wlr_seat_pointer_has_grab(seat->wlr_seat)) {
			focus_screen(shell_output_nearest(seat->shell, cursor->x, cursor->y));
			focus_hit(seat->shell, &hit);
		}
		recent_input_note_press(&seat->recent, surface_of(tool));
		wlr_send_tablet_v2_tablet_tool_down(tool->v2);
	}
}

static void handle_button(struct wl_listener *listener, void *data) {
	struct tablets *tablets = wl_container_of(listener, tablets, button);
	const struct wlr_tablet_tool_button_event *event = data;
	struct tool *tool = tool_for(tablets, event->tool);
	if (!tool) {
		return;
	}
	bool pressed = event->state == WLR_BUTTON_PRESSED;
	if (surface_of(tool)) {
		if (pressed) {
			recent_input_note_press(&tablets->seat->recent, surface_of(tool));
		}
		wlr_send_tablet_v2_tablet_tool_button(tool->v2, event->button,
			pressed ? ZWP_TABLET_PAD_V2_BUTTON_STATE_PRESSED
					: ZWP_TABLET_PAD_V2_BUTTON_STATE_RELEASED);
	} else if (event->button == BTN_STYLUS || event->button == BTN_STYLUS2) {
		press_pointer(
			tool, event->time_msec, event->button == BTN_STYLUS ? BTN_RIGHT : BTN_MIDDLE, pressed);
	} else if (event->button >= BTN_LEFT && event->button <= BTN_MIDDLE) {
		press_pointer(tool, event->time_msec, event->button, pressed);
	}
}

// A pen that a client turns into a drag of its window works the pointer until it is lifted.
static void handle_grab_request(struct wl_listener *listener, void *data) {
	struct tablets *tablets = wl_container_of(listener, tablets, grab_request);
	const struct grab_request *request = data;
	struct pointer *pointer = tablets->seat->pointer;
	struct tool *tool;
	wl_list_for_each(tool, &tablets->tools, link) {
		if (surface_of(tool) && tool->v2->is_down &&
			wlr_surface_get_root_surface(surface_of(tool)) ==
				request->window->descriptor.attrs.surface) {
			leave_surface(tool);
			pointer_lend_to_pen(pointer, false);
			tool->as_pointer = 1;
			pointer_begin_grab(pointer, request->window, request->edges);
		}
	}
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct tablets *tablets = wl_container_of(listener, tablets, lock);
	struct tool *tool;
	wl_list_for_each(tool, &tablets->tools, link) {
		let_go(tool);
	}
}

void tablets_add(struct tablets *tablets, struct wlr_input_device *device) {
	if (device->type == WLR_INPUT_DEVICE_TABLET_PAD) {
		pads_add(&tablets->pads, device);
	} else {
		wlr_tablet_from_input_device(device)->data =
			allocated(wlr_tablet_create(tablets->manager, tablets->seat->wlr_seat, device));
	}
}

struct tablets *tablets_create(struct wl_display *display, struct seat *seat) {
	struct tablets *tablets = xcalloc(1, sizeof(*tablets));
	struct wlr_cursor *cursor = seat->pointer->cursor;
	tablets->seat = seat;
	tablets->manager = allocated(wlr_tablet_v2_create(display));
	wl_list_init(&tablets->tools);
	pads_init(&tablets->pads, seat, tablets->manager);
	listener_add(&tablets->proximity, &cursor->events.tablet_tool_proximity, handle_proximity);
	listener_add(&tablets->axis, &cursor->events.tablet_tool_axis, handle_axis);
	listener_add(&tablets->tip, &cursor->events.tablet_tool_tip, handle_tip);
	listener_add(&tablets->button, &cursor->events.tablet_tool_button, handle_button);
	listener_add(&tablets->grab_request, &seat->shell->events.grab, handle_grab_request);
	listener_add(&tablets->lock, &seat->shell->events.lock, handle_lock);
	return tablets;
}

void tablets_destroy(struct tablets *tablets) {
	pads_finish(&tablets->pads);
	listener_remove(&tablets->proximity);
	listener_remove(&tablets->axis);
	listener_remove(&tablets->tip);
	listener_remove(&tablets->button);
	listener_remove(&tablets->grab_request);
	listener_remove(&tablets->lock);
	free(tablets);
}

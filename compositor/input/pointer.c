#include "compositor/input/pointer.h"

#include "compositor/input/seat.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/focus.h"
#include "compositor/shell/screen.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/xcursor.h>

struct pointing_device {
	struct pointer *pointer;
	struct wl_listener destroy;
};

// Gives the pointer to the surface under it, unless a held button keeps it where it is.
static void update_focus(struct pointer *pointer, uint32_t time) {
	struct wlr_seat *seat = pointer->seat->wlr_seat;
	double x = pointer->cursor->x, y = pointer->cursor->y;
	struct wlr_surface *holder = seat->pointer_state.focused_surface;
	struct hit hit = shell_hit(pointer->seat->shell, x, y);
	bool held = holder && holder->mapped && seat->pointer_state.button_count > 0 &&
		!wlr_seat_pointer_has_grab(seat);
	if (hit.surface && (!held || hit.surface == holder)) {
		pointer->origin_x = x - hit.x;
		pointer->origin_y = y - hit.y;
		wlr_seat_pointer_notify_enter(seat, hit.surface, hit.x, hit.y);
	} else if (!held) {
		wlr_seat_pointer_notify_clear_focus(seat);
		cursor_image_set_shape(&pointer->image, "default");
		return;
	}
	wlr_seat_pointer_notify_motion(seat, time, x - pointer->origin_x, y - pointer->origin_y);
}

static void moved(struct pointer *pointer, uint32_t time) {
	struct shell *shell = pointer->seat->shell;
	cursor_image_set_visible(&pointer->image, true);
	shell->active_screen = screen_nearest(shell, pointer->cursor->x, pointer->cursor->y);
	if (pointer->grab.window) {
		grab_motion(&pointer->grab, pointer->cursor->x, pointer->cursor->y);
	} else {
		update_focus(pointer, time);
	}
}

static void handle_motion(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, motion);
	struct wlr_pointer_motion_event *event = data;
	wlr_cursor_move(pointer->cursor, &event->pointer->base, event->delta_x, event->delta_y);
	moved(pointer, event->time_msec);
}

static void handle_motion_absolute(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, motion_absolute);
	struct wlr_pointer_motion_absolute_event *event = data;
	wlr_cursor_warp_absolute(pointer->cursor, &event->pointer->base, event->x, event->y);
	moved(pointer, event->time_msec);
}

static void begin_grab(struct pointer *pointer, struct window *window, uint32_t edges) {
	if (window->fullscreen || pointer->grab.window) {
		return;
	}
	grab_begin(&pointer->grab, window, edges, pointer->cursor->x, pointer->cursor->y);
	wlr_seat_pointer_notify_clear_focus(pointer->seat->wlr_seat);
	cursor_image_set_shape(
		&pointer->image, edges ? wlr_xcursor_get_resize_name(edges) : "grabbing");
}

static uint32_t nearest_corner(const struct window *window, double x, double y) {
	const struct wlr_box *box = &window->box;
	return (x < box->x + box->width / 2.0 ? WLR_EDGE_LEFT : WLR_EDGE_RIGHT) |
		(y < box->y + box->height / 2.0 ? WLR_EDGE_TOP : WLR_EDGE_BOTTOM);
}

// True if the press is ours and not the client's.
static bool press(struct pointer *pointer, const struct wlr_pointer_button_event *event) {
	struct seat *seat = pointer->seat;
	double x = pointer->cursor->x, y = pointer->cursor->y;
	if (seat->wlr_seat->pointer_state.button_count > 0 ||
		wlr_seat_pointer_has_grab(seat->wlr_seat)) {
		return false;
	}
	struct hit hit = shell_hit(seat->shell, x, y);
	if (hit.layer_surface) {
		focus_layer_surface(hit.layer_surface);
	}
	if (!hit.window) {
		return false;
	}
	focus_window(hit.window);
	if (seat_modifiers(seat) == seat_chosen_modifier(seat) &&
		(event->button == BTN_LEFT || event->button == BTN_RIGHT)) {
		begin_grab(
			pointer, hit.window, event->button == BTN_LEFT ? 0 : nearest_corner(hit.window, x, y));
		return true;
	}
	return false;
}

static void handle_button(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, button);
	struct wlr_pointer_button_event *event = data;
	struct wlr_seat *seat = pointer->seat->wlr_seat;
	if (event->state == WL_POINTER_BUTTON_STATE_PRESSED && !pointer->grab.window &&
		press(pointer, event)) {
		wlr_seat_pointer_notify_clear_focus(seat);
	}
	wlr_seat_pointer_notify_button(seat, event->time_msec, event->button, event->state);
	if (event->state == WL_POINTER_BUTTON_STATE_RELEASED) {
		if (pointer->grab.window) {
			grab_end(&pointer->grab, pointer->cursor->x, pointer->cursor->y);
		}
		update_focus(pointer, event->time_msec);
	}
}

static void handle_axis(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, axis);
	struct wlr_pointer_axis_event *event = data;
	wlr_seat_pointer_notify_axis(pointer->seat->wlr_seat, event->time_msec, event->orientation,
		event->delta, event->delta_discrete, event->source, event->relative_direction);
}

static void handle_frame(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, frame);
	wlr_seat_pointer_notify_frame(pointer->seat->wlr_seat);
}

static void handle_request_set_cursor(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, request_set_cursor);
	struct wlr_seat_pointer_request_set_cursor_event *event = data;
	if (event->seat_client == pointer->seat->wlr_seat->pointer_state.focused_client) {
		cursor_image_set_surface(
			&pointer->image, event->surface, event->hotspot_x, event->hotspot_y);
	}
}

static void handle_focus_change(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, focus_change);
	if (!pointer->grab.window) {
		cursor_image_set_shape(&pointer->image, "default");
	}
}

// Only the window on which a button is being held may start a drag.
static void handle_grab_request(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, grab_request);
	struct grab_request *request = data;
	const struct wlr_seat_pointer_state *state = &pointer->seat->wlr_seat->pointer_state;
	if (state->button_count > 0 && state->focused_surface &&
		wlr_surface_get_root_surface(state->focused_surface) ==
			request->window->part.role.surface) {
		begin_grab(pointer, request->window, request->edges);
	}
}

static void handle_window(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, window);
	struct window_event *event = data;
	if (event->window == pointer->grab.window &&
		(event->change == WINDOW_CLOSED || event->window->fullscreen)) {
		event->window->resizing = false;
		pointer->grab.window = NULL;
	}
}

// The scene can change under a pointer that is lying still.
static void handle_composed(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, composed);
	const struct composed_event *event = data;
	const struct layer_list *list = &event->output->pacer.composer.list;
	if (!pointer->image.visible ||
		!wlr_box_contains_point(&event->output->box, pointer->cursor->x, pointer->cursor->y)) {
		return;
	}
	if (event->presented) {
		cursor_image_note_frame(&pointer->image, list->output);
	}
	if ((list->restacked || list->moved || list->committed) && !pointer->grab.window) {
		struct wlr_seat *seat = pointer->seat->wlr_seat;
		struct wlr_seat_pointer_state before = seat->pointer_state;
		update_focus(pointer, (uint32_t)(clock_now() / MILLISECOND));
		if (before.sx != seat->pointer_state.sx || before.sy != seat->pointer_state.sy) {
			wlr_seat_pointer_notify_frame(seat);
		}
	}
}

static void handle_device_destroy(struct wl_listener *listener, void *data) {
	struct pointing_device *device = wl_container_of(listener, device, destroy);
	struct pointer *pointer = device->pointer;
	listener_remove(&device->destroy);
	free(device);
	if (pointer->grab.window) {
		grab_end(&pointer->grab, pointer->cursor->x, pointer->cursor->y);
	}
	if (--pointer->devices == 0) {
		wlr_seat_pointer_notify_clear_focus(pointer->seat->wlr_seat);
		cursor_image_set_visible(&pointer->image, false);
	}
}

void pointer_add_device(
	struct pointer *pointer, struct wlr_input_device *wlr_device, struct wlr_output *output) {
	const char *output_name = wlr_pointer_from_input_device(wlr_device)->output_name;
	struct output *named =
		output_name ? outputs_find(pointer->seat->shell->outputs, output_name) : NULL;
	wlr_cursor_attach_input_device(pointer->cursor, wlr_device);
	wlr_cursor_map_input_to_output(pointer->cursor, wlr_device, named ? named->wlr_output : output);
	struct pointing_device *device = xcalloc(1, sizeof(*device));
	device->pointer = pointer;
	listener_add(&device->destroy, &wlr_device->events.destroy, handle_device_destroy);
	pointer->devices++;
}

struct pointer *pointer_create(struct seat *seat) {
	struct pointer *pointer = xcalloc(1, sizeof(*pointer));
	struct wlr_cursor *cursor = allocated(wlr_cursor_create());
	struct shell *shell = seat->shell;
	pointer->seat = seat;
	pointer->cursor = cursor;
	wlr_cursor_attach_output_layout(cursor, shell->outputs->layout);
	cursor_image_init(&pointer->image, cursor);
	listener_add(&pointer->motion, &cursor->events.motion, handle_motion);
	listener_add(
		&pointer->motion_absolute, &cursor->events.motion_absolute, handle_motion_absolute);
	listener_add(&pointer->button, &cursor->events.button, handle_button);
	listener_add(&pointer->axis, &cursor->events.axis, handle_axis);
	listener_add(&pointer->frame, &cursor->events.frame, handle_frame);
	listener_add(&pointer->request_set_cursor, &seat->wlr_seat->events.request_set_cursor,
		handle_request_set_cursor);
	listener_add(&pointer->focus_change, &seat->wlr_seat->pointer_state.events.focus_change,
		handle_focus_change);
	listener_add(&pointer->grab_request, &shell->events.grab, handle_grab_request);
	listener_add(&pointer->window, &shell->events.window, handle_window);
	listener_add(&pointer->composed, &shell->outputs->events.composed, handle_composed);
	return pointer;
}

void pointer_destroy(struct pointer *pointer) {
	listener_remove(&pointer->motion);
	listener_remove(&pointer->motion_absolute);
	listener_remove(&pointer->button);
	listener_remove(&pointer->axis);
	listener_remove(&pointer->frame);
	listener_remove(&pointer->request_set_cursor);
	listener_remove(&pointer->focus_change);
	listener_remove(&pointer->grab_request);
	listener_remove(&pointer->window);
	listener_remove(&pointer->composed);
	cursor_image_finish(&pointer->image);
	wlr_cursor_destroy(pointer->cursor);
	free(pointer);
}

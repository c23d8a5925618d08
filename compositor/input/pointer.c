// The seat's pointer, which all pointing devices move.
#include "compositor/input/pointer.h"

#include "compositor/input/bindings.h"
#include "compositor/input/constraints.h"
#include "compositor/input/grabs.h"
#include "compositor/input/idle.h"
#include "compositor/input/keyboard.h"
#include "compositor/input/seat.h"
#include "compositor/input/selection.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/hit_test.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_cursor_shape_v1.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_relative_pointer_v1.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_tablet_v2.h>
#include <wlr/xcursor.h>

// The window whose decoration was hit, or NULL.
static struct window *framed(const struct hit *hit) {
	return hit->window && hit->window->decoration && !hit->surface ? hit->window : NULL;
}

static bool is_in_view(struct shell *shell, struct wlr_surface *surface) {
	const struct window *window = window_of_surface(shell, wlr_surface_get_root_surface(surface));
	return surface->mapped && (!window || window->shown);
}

// Gives the pointer to the surface under it, unless a held button keeps it where it is.
static void update_focus(struct pointer *pointer, uint32_t time) {
	struct wlr_seat *seat = pointer->seat->wlr_seat;
	double x = pointer->cursor->x, y = pointer->cursor->y;
	struct wlr_surface *holder = seat->pointer_state.focused_surface;
	struct hit hit =
		osd_has_menu(pointer->seat->osd) ? (struct hit){0} : shell_hit(pointer->seat->shell, x, y);
	bool held = holder && seat->pointer_state.button_count > 0 &&
		!wlr_seat_pointer_has_grab(seat) && is_in_view(pointer->seat->shell, holder);
	const char *shape =
		decoration_input_hover(&pointer->decoration_input, held ? NULL : framed(&hit), x, y);
	if (hit.surface && (!held || hit.surface == holder)) {
		pointer->origin_x = x - hit.x;
		pointer->origin_y = y - hit.y;
		wlr_seat_pointer_notify_enter(seat, hit.surface, hit.x, hit.y);
	}
	if (hit.surface || held) {
		wlr_seat_pointer_notify_motion(seat, time, x - pointer->origin_x, y - pointer->origin_y);
	} else {
		wlr_seat_pointer_notify_clear_focus(seat);
		cursor_image_set_shape(&pointer->image, shape);
	}
	constraints_update(pointer->constraints);
}

// The scene can change under a pointer that is lying still.
static void refresh(void *data) {
	struct pointer *pointer = data;
	struct wlr_seat *seat = pointer->seat->wlr_seat;
	pointer->refresh = NULL;
	if (pointer->image.visible && !pointer->grab.window && !seat->drag && !pointer->lent) {
		double x = seat->pointer_state.sx, y = seat->pointer_state.sy;
		update_focus(pointer, clock_event_time());
		if (x != seat->pointer_state.sx || y != seat->pointer_state.sy) {
			wlr_seat_pointer_notify_frame(seat);
		}
	}
}

static void schedule_refresh(struct pointer *pointer) {
	if (pointer->image.visible && !pointer->refresh) {
		pointer->refresh = allocated(
			wl_event_loop_add_idle(pointer->seat->shell->outputs->loop, refresh, pointer));
	}
}

// Gives the pointer and its cursor back to what is under it.
static void pointer_note_grab_end(struct pointer *pointer) {
	if (!pointer->seat->wlr_seat->pointer_state.focused_surface) {
		cursor_image_set_shape(&pointer->image, "default");
	}
	schedule_refresh(pointer);
}

// Ends any move or resize, and leaves the window where it is.
static void pointer_drop_window(struct pointer *pointer) {
	if (pointer->grab.window) {
		move_resize_stop(&pointer->grab);
		pointer_note_grab_end(pointer);
	}
}

void pointer_move_to(struct pointer *pointer, uint32_t time, double x, double y) {
	struct shell *shell = pointer->seat->shell;
	struct wlr_cursor *cursor = pointer->cursor;
	struct shell_output *from = shell_output_nearest(shell, cursor->x, cursor->y);
	wlr_cursor_warp_closest(cursor, NULL, x, y);
	struct shell_output *to = shell_output_nearest(shell, cursor->x, cursor->y);
	if (to != from) {
		focus_screen(to);
	}
	selection_move_icon(pointer->seat->selection, cursor->x, cursor->y);
	osd_motion(pointer->seat->osd, cursor->x, cursor->y);
	if (pointer->grab.window) {
		move_resize_motion(&pointer->grab, cursor->x, cursor->y);
	} else {
		update_focus(pointer, time);
	}
}

void pointer_lend_to_pen(struct pointer *pointer, bool lent) {
	if (lent && !pointer->lent) {
		decoration_input_hover(&pointer->decoration_input, NULL, 0, 0);
		wlr_seat_pointer_notify_clear_focus(pointer->seat->wlr_seat);
		constraints_update(pointer->constraints);
	}
	pointer->lent = lent;
}

static void move_by(struct pointer *pointer, const struct wlr_pointer_motion_event *event) {
	idle_note_activity(pointer->seat->idle);
	pointer->lent = false;
	double dx = event->delta_x, dy = event->delta_y;
	struct wlr_seat *seat = pointer->seat->wlr_seat;
	const struct wlr_surface *before = seat->pointer_state.focused_surface;
	constraints_apply(pointer->constraints, &dx, &dy);
	cursor_image_set_visible(&pointer->image, true);
	pointer_move_to(pointer, event->time_msec, pointer->cursor->x + dx, pointer->cursor->y + dy);
	// Xwayland would add it to the place where the pointer enters, and click beside the mark.
	if (seat->pointer_state.focused_surface == before) {
		wlr_relative_pointer_manager_v1_send_relative_motion(pointer->relative, seat,
			(uint64_t)event->time_msec * 1000, event->delta_x, event->delta_y, event->unaccel_dx,
			event->unaccel_dy);
	}
}

static void handle_motion(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, motion);
	move_by(pointer, data);
}

static void handle_motion_absolute(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, motion_absolute);
	const struct wlr_pointer_motion_absolute_event *event = data;
	double x = 0, y = 0;
	wlr_cursor_absolute_to_layout_coords(
		pointer->cursor, &event->pointer->base, event->x, event->y, &x, &y);
	double dx = x - pointer->cursor->x, dy = y - pointer->cursor->y;
	move_by(pointer,
		&(struct wlr_pointer_motion_event){event->pointer, event->time_msec, dx, dy, dx, dy});
}

void pointer_begin_grab(struct pointer *pointer, struct window *window, uint32_t edges) {
	if (window->fullscreen || !grabs_admit_move(pointer->seat->grabs)) {
		return;
	}
	move_resize_begin(
		&pointer->grab, pointer->seat->osd, window, edges, pointer->cursor->x, pointer->cursor->y);
	wlr_seat_pointer_notify_clear_focus(pointer->seat->wlr_seat);
	constraints_update(pointer->constraints);
	cursor_image_set_shape(
		&pointer->image, edges ? wlr_xcursor_get_resize_name(edges) : "grabbing");
}

static uint32_t nearest_corner(const struct window *window, double x, double y) {
	const struct wlr_box *box = &window->box;
	return (x < box->x + box->width / 2.0 ? WLR_EDGE_LEFT : WLR_EDGE_RIGHT) |
		(y < box->y + box->height / 2.0 ? WLR_EDGE_TOP : WLR_EDGE_BOTTOM);
}

// The first button to go down may move the focus, begin a drag, run a binding or open a menu. True
// if no client is to hear of it.
static bool press(struct pointer *pointer, uint32_t time, uint32_t button) {
	struct seat *seat = pointer->seat;
	double x = pointer->cursor->x, y = pointer->cursor->y;
	struct hit hit = shell_hit(seat->shell, x, y);
	focus_screen(shell_output_nearest(seat->shell, x, y));
	focus_hit(seat->shell, &hit);
	uint32_t edges = 0, modifiers = keyboards_modifiers(seat->keyboards);
	const char *command =
		button >= BTN_MISC ? bindings_find_button(seat->bindings, button, modifiers) : NULL;
	if (command && seat->run_command(command, seat->command_data)) {
		return true;
	}
	if (hit.window && modifiers == bindings_chosen_modifier(seat) &&
		(button == BTN_LEFT || button == BTN_RIGHT)) {
		pointer_begin_grab(
			pointer, hit.window, button == BTN_LEFT ? 0 : nearest_corner(hit.window, x, y));
	} else if (framed(&hit) && button == BTN_LEFT &&
		decoration_input_press(&pointer->decoration_input, hit.window, x, y, time, &edges)) {
		pointer_begin_grab(pointer, hit.window, edges);
	} else if (button == BTN_RIGHT && !hit.surface && (!hit.window || framed(&hit))) {
		osd_open_menu_at(seat->osd, hit.window, x, y);
	}
	return osd_has_menu(seat->osd);
}

static void end_grab(struct pointer *pointer) {
	if (pointer->grab.window) {
		if (pointer->grab.moved) {
			decoration_input_forget(
				&pointer->decoration_input, pointer->grab.window); // it was no click
		}
		move_resize_end(&pointer->grab, pointer->cursor->x, pointer->cursor->y);
	}
}

void pointer_button(struct pointer *pointer, uint32_t time, uint32_t button, bool pressed) {
	struct wlr_seat *seat = pointer->seat->wlr_seat;
	struct grabs *grabs = pointer->seat->grabs;
	struct osd *osd = pointer->seat->osd;
	uint64_t bit = (uint64_t)1 << button % 64;
	if (!pressed) {
		osd_release(osd, pointer->cursor->x, pointer->cursor->y);
	}
	if (!pressed && pointer->spent_buttons & bit) {
		pointer->spent_buttons &= ~bit;
		return;
	}
	// To let go outside a menu dismisses it too. Meanwhile only its own client gets the pointer.
	bool spent = grabs_press(grabs, seat->pointer_state.focused_surface) && pressed;
	spent |= pressed && osd_press(osd, pointer->cursor->x, pointer->cursor->y);
	if (pressed && !spent && !pointer->grab.window && seat->pointer_state.button_count == 0 &&
		!wlr_seat_pointer_has_grab(seat)) {
		update_focus(pointer, time);
		spent = press(pointer, time, button);
	}
	if (spent) {
		pointer->spent_buttons |= bit;
		update_focus(pointer, time);
		return;
	}
	if (pressed && !pointer->grab.window && !pointer->decoration_input.hovered) {
		recent_input_note_press(&pointer->seat->recent, seat->pointer_state.focused_surface);
	}
	wlr_seat_pointer_notify_button(seat, time, button,
		pressed ? WL_POINTER_BUTTON_STATE_PRESSED : WL_POINTER_BUTTON_STATE_RELEASED);
	if (!pressed) {
		grabs_release(grabs);
		struct hit hit = shell_hit(pointer->seat->shell, pointer->cursor->x, pointer->cursor->y);
		decoration_input_release(
			&pointer->decoration_input, framed(&hit), pointer->cursor->x, pointer->cursor->y);
		end_grab(pointer);
		update_focus(pointer, time);
	}
}

static void handle_button(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, button);
	const struct wlr_pointer_button_event *event = data;
	bool pressed = event->state == WL_POINTER_BUTTON_STATE_PRESSED;
	idle_note_key(pointer->seat->idle, pressed);
	pointer_button(pointer, event->time_msec, event->button, pressed);
}

static void handle_frame(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, frame);
	wlr_seat_pointer_notify_frame(pointer->seat->wlr_seat);
}

// The source of a drag goes on choosing the cursor, though the pointer has left it.
static bool may_set_cursor(const struct pointer *pointer, const struct wlr_seat_client *client) {
	const struct wlr_seat *seat = pointer->seat->wlr_seat;
	bool drags = seat->drag && seat->drag->grab_type == WLR_DRAG_GRAB_KEYBOARD_POINTER;
	return client &&
		client == (drags ? seat->drag->seat_client : seat->pointer_state.focused_client);
}

static void handle_request_set_cursor(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, request_set_cursor);
	const struct wlr_seat_pointer_request_set_cursor_event *event = data;
	if (may_set_cursor(pointer, event->seat_client)) {
		cursor_image_set_surface(
			&pointer->image, event->surface, event->hotspot_x, event->hotspot_y);
	}
}

static void handle_request_set_shape(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, request_set_shape);
	const struct wlr_cursor_shape_manager_v1_request_set_shape_event *event = data;
	bool by_pen = pointer->lent && event->tablet_tool && event->tablet_tool->current_client &&
		event->seat_client &&
		wl_resource_get_client(event->tablet_tool->focused_surface->resource) ==
			event->seat_client->client;
	if (by_pen || may_set_cursor(pointer, event->seat_client)) {
		cursor_image_set_shape(&pointer->image, wlr_cursor_shape_v1_name(event->shape));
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
	const struct grab_request *request = data;
	const struct wlr_seat_pointer_state *state = &pointer->seat->wlr_seat->pointer_state;
	if (state->button_count > 0 && state->focused_surface &&
		wlr_surface_get_root_surface(state->focused_surface) ==
			request->window->descriptor.attrs.surface) {
		pointer_begin_grab(pointer, request->window, request->edges);
	}
}

// Only the focused window, and on the strength of a click or a key.
static void handle_window_menu(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, window_menu);
	struct window *window = data;
	struct seat *seat = pointer->seat;
	if (window->activated && seat->recent.pressed &&
		seat->recent.client == wl_resource_get_client(window->descriptor.attrs.surface->resource) &&
		grabs_admit_move(seat->grabs)) {
		osd_open_menu_at(seat->osd, window, pointer->cursor->x, pointer->cursor->y);
		recent_input_note_press(&seat->recent, NULL);
	}
}

static void handle_window(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, window);
	const struct window_event *event = data;
	if (event->change == WINDOW_CLOSED) {
		decoration_input_forget(&pointer->decoration_input, event->window);
	}
	if (event->window == pointer->grab.window &&
		(event->change == WINDOW_CLOSED || event->window->fullscreen)) {
		move_resize_abandon(&pointer->grab);
		pointer_note_grab_end(pointer);
	}
}

static void handle_surfaces(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, surfaces);
	schedule_refresh(pointer);
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, composed);
	const struct composed_event *event = data;
	const struct layer_list *list = &event->output->scheduler.composer.list;
	if (!pointer->image.visible ||
		!wlr_box_contains_point(&event->output->box, pointer->cursor->x, pointer->cursor->y)) {
		return;
	}
	cursor_image_watch_plane(&pointer->image, list->output);
	if (event->presented) {
		cursor_image_note_frame(&pointer->image, list->output);
	}
	if (list->restacked || list->moved) {
		event_source_clear(&pointer->refresh);
		refresh(pointer);
	}
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, outputs_change);
	cursor_image_forget_scales(&pointer->image, pointer->seat->shell->outputs->layout);
}

// Takes the pointer from the window or the surface that has it.
static void pointer_let_go(struct pointer *pointer) {
	pointer_drop_window(pointer);
	decoration_input_hover(&pointer->decoration_input, NULL, 0, 0);
	wlr_seat_pointer_notify_clear_focus(pointer->seat->wlr_seat);
	pointer_note_grab_end(pointer);
	constraints_update(pointer->constraints);
}

static void handle_drag_end(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, drag_end);
	pointer_note_grab_end(pointer);
}

static void handle_cancel_move(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, cancel_move);
	pointer_drop_window(pointer);
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct pointer *pointer = wl_container_of(listener, pointer, lock);
	pointer_let_go(pointer);
}

// It may have gone with a button down, which would otherwise count as held for ever.
void pointer_note_unplugged(struct pointer *pointer, bool was_last) {
	const struct wlr_seat_pointer_state *state = &pointer->seat->wlr_seat->pointer_state;
	for (size_t i = state->button_count; i-- > 0;) {
		pointer_button(pointer, clock_event_time(), state->buttons[i], false);
		wlr_seat_pointer_notify_frame(pointer->seat->wlr_seat);
	}
	pointer->spent_buttons = 0;
	end_grab(pointer);
	if (was_last) {
		pointer_let_go(pointer);
		cursor_image_set_visible(&pointer->image, false);
	}
}

struct pointer *pointer_create(struct wl_display *display, struct seat *seat) {
	struct pointer *pointer = xcalloc(1, sizeof(*pointer));
	struct wlr_cursor *cursor = allocated(wlr_cursor_create());
	struct shell *shell = seat->shell;
	pointer->seat = seat;
	pointer->cursor = cursor;
	pointer->constraints = constraints_create(display, pointer);
	pointer->relative = allocated(wlr_relative_pointer_manager_v1_create(display));
	struct wlr_cursor_shape_manager_v1 *shapes =
		allocated(wlr_cursor_shape_manager_v1_create(display, 1));
	wlr_cursor_attach_output_layout(cursor, shell->outputs->layout);
	cursor_image_init(&pointer->image, cursor);
	cursor_image_set_theme(&pointer->image, seat->config->cursor_theme, seat->config->cursor_size);
	listener_add(&pointer->motion, &cursor->events.motion, handle_motion);
	listener_add(
		&pointer->motion_absolute, &cursor->events.motion_absolute, handle_motion_absolute);
	listener_add(&pointer->button, &cursor->events.button, handle_button);
	scrolling_init(&pointer->scrolling, seat, cursor);
	listener_add(&pointer->window_menu, &shell->events.window_menu, handle_window_menu);
	listener_add(&pointer->frame, &cursor->events.frame, handle_frame);
	listener_add(&pointer->request_set_cursor, &seat->wlr_seat->events.request_set_cursor,
		handle_request_set_cursor);
	listener_add(
		&pointer->request_set_shape, &shapes->events.request_set_shape, handle_request_set_shape);
	listener_add(&pointer->focus_change, &seat->wlr_seat->pointer_state.events.focus_change,
		handle_focus_change);
	listener_add(&pointer->grab_request, &shell->events.grab, handle_grab_request);
	listener_add(&pointer->window, &shell->events.window, handle_window);
	listener_add(&pointer->composed, &shell->outputs->events.composed, handle_composed);
	listener_add(&pointer->surfaces, &shell->events.surfaces, handle_surfaces);
	listener_add(&pointer->outputs_change, &shell->outputs->events.change, handle_outputs_change);
	listener_add(&pointer->drag_end, &seat->events.drag_end, handle_drag_end);
	listener_add(&pointer->cancel_move, &seat->events.cancel_move, handle_cancel_move);
	listener_add(&pointer->lock, &shell->events.lock, handle_lock);
	return pointer;
}

void pointer_destroy(struct pointer *pointer) {
	event_source_clear(&pointer->refresh);
	listener_remove(&pointer->surfaces);
	listener_remove(&pointer->outputs_change);
	listener_remove(&pointer->motion);
	listener_remove(&pointer->motion_absolute);
	listener_remove(&pointer->button);
	scrolling_finish(&pointer->scrolling);
	listener_remove(&pointer->window_menu);
	listener_remove(&pointer->frame);
	listener_remove(&pointer->request_set_cursor);
	listener_remove(&pointer->request_set_shape);
	listener_remove(&pointer->focus_change);
	listener_remove(&pointer->grab_request);
	listener_remove(&pointer->window);
	listener_remove(&pointer->composed);
	listener_remove(&pointer->drag_end);
	listener_remove(&pointer->cancel_move);
	listener_remove(&pointer->lock);
	constraints_destroy(pointer->constraints);
	cursor_image_finish(&pointer->image);
	wlr_cursor_destroy(pointer->cursor);
	free(pointer);
}

// Touchscreens.
#include "compositor/input/touch.h"

#include "compositor/input/grabs.h"
#include "compositor/input/idle.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/input/selection.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/hit_test.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <linux/input-event-codes.h>
#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_touch.h>

#define MAX_FINGERS 16

struct finger {
	bool down;
	int32_t id;
	bool is_pointer;
	double x, y; // in the layout
	double origin_x, origin_y; // of its surface
	struct touch *touch;
	struct wl_listener surface_destroy;
};

struct touch {
	struct seat *seat;
	struct finger fingers[MAX_FINGERS];
	struct wl_listener down, motion, up, cancel, frame, grab_request, lock;
};

static struct finger *find_finger(struct touch *touch, bool down, int32_t id) {
	for (struct finger *finger = touch->fingers; finger < touch->fingers + MAX_FINGERS; finger++) {
		if (finger->down == down && (!down || finger->id == id)) {
			return finger;
		}
	}
	return NULL;
}

static void handle_surface_destroy(struct wl_listener *listener, void *data);

static void handle_down(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, down);
	const struct wlr_touch_down_event *event = data;
	struct seat *seat = touch->seat;
	idle_note_activity(seat->idle);
	struct finger *finger = find_finger(touch, false, 0);
	if (!finger || find_finger(touch, true, event->touch_id)) {
		return;
	}
	*finger = (struct finger){.down = true, .id = event->touch_id, .touch = touch};
	wlr_cursor_absolute_to_layout_coords(
		seat->pointer->cursor, &event->touch->base, event->x, event->y, &finger->x, &finger->y);
	struct hit hit = shell_hit(seat->shell, finger->x, finger->y);
	if (grabs_press(seat->grabs, hit.surface)) {
		return;
	}
	if (hit.surface && !osd_has_menu(seat->osd) &&
		wlr_surface_accepts_touch(seat->wlr_seat, hit.surface)) {
		osd_press(seat->osd, finger->x, finger->y);
		finger->origin_x = finger->x - hit.x;
		finger->origin_y = finger->y - hit.y;
		if (!wlr_seat_touch_has_grab(seat->wlr_seat)) {
			focus_screen(shell_output_nearest(seat->shell, finger->x, finger->y));
			focus_hit(seat->shell, &hit);
		}
		recent_input_note_press(&seat->recent, hit.surface);
		wlr_seat_touch_notify_down(
			seat->wlr_seat, hit.surface, event->time_msec, event->touch_id, hit.x, hit.y);
		listener_add(
			&finger->surface_destroy, &hit.surface->events.destroy, handle_surface_destroy);
		cursor_image_set_visible(&seat->pointer->image, false);
	} else if (seat->wlr_seat->pointer_state.button_count == 0) {
		finger->is_pointer = true;
		pointer_move_to(seat->pointer, event->time_msec, finger->x, finger->y);
		pointer_button(seat->pointer, event->time_msec, BTN_LEFT, true);
		wlr_seat_pointer_notify_frame(seat->wlr_seat);
	}
}

static void handle_motion(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, motion);
	const struct wlr_touch_motion_event *event = data;
	struct seat *seat = touch->seat;
	idle_note_activity(seat->idle);
	struct finger *finger = find_finger(touch, true, event->touch_id);
	if (!finger) {
		return;
	}
	wlr_cursor_absolute_to_layout_coords(
		seat->pointer->cursor, &event->touch->base, event->x, event->y, &finger->x, &finger->y);
	if (finger->is_pointer) {
		pointer_move_to(seat->pointer, event->time_msec, finger->x, finger->y);
		wlr_seat_pointer_notify_frame(seat->wlr_seat);
		return;
	}
	struct hit hit =
		seat->wlr_seat->drag ? shell_hit(seat->shell, finger->x, finger->y) : (struct hit){0};
	if (hit.surface && wlr_seat_touch_get_point(seat->wlr_seat, finger->id)) {
		finger->origin_x = finger->x - hit.x;
		finger->origin_y = finger->y - hit.y;
		wlr_seat_touch_point_focus(
			seat->wlr_seat, hit.surface, event->time_msec, finger->id, hit.x, hit.y);
	}
	selection_move_icon(seat->selection, finger->x, finger->y);
	wlr_seat_touch_notify_motion(seat->wlr_seat, event->time_msec, finger->id,
		finger->x - finger->origin_x, finger->y - finger->origin_y);
}

static void lift(struct touch *touch, struct finger *finger, uint32_t time, bool cancelled) {
	struct wlr_seat *seat = touch->seat->wlr_seat;
	struct wlr_touch_point *point = wlr_seat_touch_get_point(seat, finger->id);
	finger->down = false;
	listener_remove(&finger->surface_destroy);
	if (finger->is_pointer) {
		pointer_button(touch->seat->pointer, time, BTN_LEFT, false);
		wlr_seat_pointer_notify_frame(seat);
	} else if (point && cancelled) {
		wlr_seat_touch_notify_cancel(seat, point->client);
	} else if (point) {
		wlr_seat_touch_notify_up(seat, time, finger->id);
	}
	grabs_release(touch->seat->grabs);
}

static void handle_surface_destroy(struct wl_listener *listener, void *data) {
	struct finger *finger = wl_container_of(listener, finger, surface_destroy);
	lift(finger->touch, finger, clock_event_time(), false);
	wlr_seat_touch_notify_frame(finger->touch->seat->wlr_seat);
}

static void handle_up(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, up);
	const struct wlr_touch_up_event *event = data;
	struct finger *finger = find_finger(touch, true, event->touch_id);
	if (finger) {
		lift(touch, finger, event->time_msec, false);
	}
}

void touch_cancel(struct touch *touch) {
	for (struct finger *finger = touch->fingers; finger < touch->fingers + MAX_FINGERS; finger++) {
		if (finger->down) {
			lift(touch, finger, 0, true);
		}
	}
}

static void handle_cancel(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, cancel);
	touch_cancel(touch);
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, lock);
	touch_cancel(touch);
}

static void handle_frame(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, frame);
	wlr_seat_touch_notify_frame(touch->seat->wlr_seat);
}

// A finger that a client turns into a drag of its window works the pointer from then on.
static void handle_grab_request(struct wl_listener *listener, void *data) {
	struct touch *touch = wl_container_of(listener, touch, grab_request);
	const struct grab_request *request = data;
	struct seat *seat = touch->seat;
	for (struct finger *finger = touch->fingers; finger < touch->fingers + MAX_FINGERS; finger++) {
		struct wlr_touch_point *point =
			finger->down ? wlr_seat_touch_get_point(seat->wlr_seat, finger->id) : NULL;
		if (point && point->surface &&
			wlr_surface_get_root_surface(point->surface) ==
				request->window->descriptor.attrs.surface &&
			grabs_admit_move(seat->grabs)) {
			wlr_seat_touch_notify_cancel(seat->wlr_seat, point->client);
			finger->is_pointer = true;
			pointer_move_to(seat->pointer, 0, finger->x, finger->y);
			pointer_begin_grab(seat->pointer, request->window, request->edges);
			return;
		}
	}
}

struct touch *touch_create(struct seat *seat) {
	struct touch *touch = xcalloc(1, sizeof(*touch));
	struct wlr_cursor *cursor = seat->pointer->cursor;
	touch->seat = seat;
	listener_add(&touch->down, &cursor->events.touch_down, handle_down);
	listener_add(&touch->motion, &cursor->events.touch_motion, handle_motion);
	listener_add(&touch->up, &cursor->events.touch_up, handle_up);
	listener_add(&touch->cancel, &cursor->events.touch_cancel, handle_cancel);
	listener_add(&touch->frame, &cursor->events.touch_frame, handle_frame);
	listener_add(&touch->grab_request, &seat->shell->events.grab, handle_grab_request);
	listener_add(&touch->lock, &seat->shell->events.lock, handle_lock);
	return touch;
}

void touch_destroy(struct touch *touch) {
	listener_remove(&touch->down);
	listener_remove(&touch->motion);
	listener_remove(&touch->up);
	listener_remove(&touch->cancel);
	listener_remove(&touch->frame);
	listener_remove(&touch->grab_request);
	listener_remove(&touch->lock);
	free(touch);
}

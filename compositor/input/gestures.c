// Touchpad gestures.
#include "compositor/input/gestures.h"

#include "compositor/input/idle.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_pointer_gestures_v1.h>

#define OUR_FINGERS 4
#define SWIPE_DISTANCE 100

struct gestures {
	struct seat *seat;
	struct wlr_pointer_gestures_v1 *wlr;
	bool ours; // the swipe under way
	double dx, dy;
	struct wl_listener swipe_begin, swipe_update, swipe_end, pinch_begin, pinch_update, pinch_end,
		hold_begin, hold_end;
};

static void handle_swipe_begin(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, swipe_begin);
	const struct wlr_pointer_swipe_begin_event *event = data;
	idle_note_activity(gestures->seat->idle);
	gestures->ours = event->fingers == OUR_FINGERS;
	gestures->dx = gestures->dy = 0;
	if (!gestures->ours) {
		wlr_pointer_gestures_v1_send_swipe_begin(
			gestures->wlr, gestures->seat->wlr_seat, event->time_msec, event->fingers);
	}
}

static void handle_swipe_update(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, swipe_update);
	const struct wlr_pointer_swipe_update_event *event = data;
	gestures->dx += event->dx;
	gestures->dy += event->dy;
	if (!gestures->ours) {
		wlr_pointer_gestures_v1_send_swipe_update(
			gestures->wlr, gestures->seat->wlr_seat, event->time_msec, event->dx, event->dy);
	}
}

static void handle_swipe_end(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, swipe_end);
	const struct wlr_pointer_swipe_end_event *event = data;
	struct seat *seat = gestures->seat;
	if (!gestures->ours) {
		wlr_pointer_gestures_v1_send_swipe_end(
			gestures->wlr, seat->wlr_seat, event->time_msec, event->cancelled);
	} else if (!event->cancelled && !seat->shell->locked &&
		fabs(gestures->dx) > fmax(SWIPE_DISTANCE, fabs(gestures->dy))) {
		seat->run_command(
			gestures->dx < 0 ? "workspace next" : "workspace previous", seat->command_data);
	}
}

static void handle_pinch_begin(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, pinch_begin);
	const struct wlr_pointer_pinch_begin_event *event = data;
	idle_note_activity(gestures->seat->idle);
	wlr_pointer_gestures_v1_send_pinch_begin(
		gestures->wlr, gestures->seat->wlr_seat, event->time_msec, event->fingers);
}

static void handle_pinch_update(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, pinch_update);
	const struct wlr_pointer_pinch_update_event *event = data;
	wlr_pointer_gestures_v1_send_pinch_update(gestures->wlr, gestures->seat->wlr_seat,
		event->time_msec, event->dx, event->dy, event->scale, event->rotation);
}

static void handle_pinch_end(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, pinch_end);
	const struct wlr_pointer_pinch_end_event *event = data;
	wlr_pointer_gestures_v1_send_pinch_end(
		gestures->wlr, gestures->seat->wlr_seat, event->time_msec, event->cancelled);
}

static void handle_hold_begin(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, hold_begin);
	const struct wlr_pointer_hold_begin_event *event = data;
	idle_note_activity(gestures->seat->idle);
	wlr_pointer_gestures_v1_send_hold_begin(
		gestures->wlr, gestures->seat->wlr_seat, event->time_msec, event->fingers);
}

static void handle_hold_end(struct wl_listener *listener, void *data) {
	struct gestures *gestures = wl_container_of(listener, gestures, hold_end);
	const struct wlr_pointer_hold_end_event *event = data;
	wlr_pointer_gestures_v1_send_hold_end(
		gestures->wlr, gestures->seat->wlr_seat, event->time_msec, event->cancelled);
}

struct gestures *gestures_create(struct wl_display *display, struct seat *seat) {
	struct gestures *gestures = xcalloc(1, sizeof(*gestures));
	struct wlr_cursor *cursor = seat->pointer->cursor;
	gestures->seat = seat;
	gestures->wlr = allocated(wlr_pointer_gestures_v1_create(display));
	listener_add(&gestures->swipe_begin, &cursor->events.swipe_begin, handle_swipe_begin);
	listener_add(&gestures->swipe_update, &cursor->events.swipe_update, handle_swipe_update);
	listener_add(&gestures->swipe_end, &cursor->events.swipe_end, handle_swipe_end);
	listener_add(&gestures->pinch_begin, &cursor->events.pinch_begin, handle_pinch_begin);
	listener_add(&gestures->pinch_update, &cursor->events.pinch_update, handle_pinch_update);
	listener_add(&gestures->pinch_end, &cursor->events.pinch_end, handle_pinch_end);
	listener_add(&gestures->hold_begin, &cursor->events.hold_begin, handle_hold_begin);
	listener_add(&gestures->hold_end, &cursor->events.hold_end, handle_hold_end);
	return gestures;
}

void gestures_destroy(struct gestures *gestures) {
	listener_remove(&gestures->swipe_begin);
	listener_remove(&gestures->swipe_update);
	listener_remove(&gestures->swipe_end);
	listener_remove(&gestures->pinch_begin);
	listener_remove(&gestures->pinch_update);
	listener_remove(&gestures->pinch_end);
	listener_remove(&gestures->hold_begin);
	listener_remove(&gestures->hold_end);
	free(gestures);
}

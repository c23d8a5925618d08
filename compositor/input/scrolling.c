// The wheel and other scrolling, for a binding or else the client under the pointer.
#include "compositor/input/scrolling.h"

#include "compositor/input/bindings.h"
#include "compositor/input/idle.h"
#include "compositor/input/keyboard.h"
#include "compositor/input/seat.h"
#include "util/listener.h"

#include <math.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_pointer.h>
#include <wlr/types/wlr_seat.h>

#define PIXELS_A_STEP 40 // on a touchpad

// A fine wheel or a touchpad sends many small steps, and the command runs once for each whole one.
static bool run_binding(struct scrolling *scrolling, const struct wlr_pointer_axis_event *event) {
	struct seat *seat = scrolling->seat;
	const char *command = event->orientation == WL_POINTER_AXIS_VERTICAL_SCROLL && event->delta != 0
		? bindings_find_button(seat->bindings, event->delta < 0 ? WHEEL_UP : WHEEL_DOWN,
			  keyboards_modifiers(seat->keyboards))
		: NULL;
	if (!command || scrolling->steps * event->delta < 0) {
		scrolling->steps = 0;
	}
	if (!command) {
		return false;
	}
	scrolling->steps += event->delta_discrete
		? (double)event->delta_discrete / WLR_POINTER_AXIS_DISCRETE_STEP
		: event->delta / PIXELS_A_STEP;
	if (fabs(scrolling->steps) > 0.999) {
		scrolling->steps = 0;
		seat->run_command(command, seat->command_data);
	}
	return true;
}

static void handle_axis(struct wl_listener *listener, void *data) {
	struct scrolling *scrolling = wl_container_of(listener, scrolling, axis);
	const struct wlr_pointer_axis_event *event = data;
	struct wlr_seat *seat = scrolling->seat->wlr_seat;
	idle_note_activity(scrolling->seat->idle);
	if (run_binding(scrolling, event)) {
		return;
	}
	// A frame has one source, or wlroots aborts.
	const struct wlr_seat_pointer_state *state = &seat->pointer_state;
	if (state->sent_axis_source && state->cached_axis_source != event->source) {
		wlr_seat_pointer_notify_frame(seat);
	}
	wlr_seat_pointer_notify_axis(seat, event->time_msec, event->orientation, event->delta,
		event->delta_discrete, event->source, event->relative_direction);
}

void scrolling_init(struct scrolling *scrolling, struct seat *seat, struct wlr_cursor *cursor) {
	*scrolling = (struct scrolling){.seat = seat};
	listener_add(&scrolling->axis, &cursor->events.axis, handle_axis);
}

void scrolling_finish(struct scrolling *scrolling) {
	listener_remove(&scrolling->axis);
}

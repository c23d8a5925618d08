// The one seat, which holds together the parts that work input.
#include "compositor/input/seat.h"

#include "compositor/input/bindings.h"
#include "compositor/input/devices.h"
#include "compositor/input/gestures.h"
#include "compositor/input/grabs.h"
#include "compositor/input/idle.h"
#include "compositor/input/keyboard.h"
#include "compositor/input/pointer.h"
#include "compositor/input/selection.h"
#include "compositor/input/tablet.h"
#include "compositor/input/text_input.h"
#include "compositor/input/touch.h"
#include "compositor/input/xdg_activation.h"
#include "compositor/output/backend.h"
#include "compositor/shell/shell.h"
#include "config/config.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <wlr/types/wlr_seat.h>

void seat_set_config(struct seat *seat, const struct config *config) {
	const struct config *old = seat->config;
	seat->config = config;
	osd_hide_all(seat->osd);
	keyboards_configure(seat->keyboards, old);
	cursor_image_set_theme(&seat->pointer->image, config->cursor_theme, config->cursor_size);
	devices_configure(seat->devices);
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
	wl_list_init(&seat->device_list);
	wl_signal_init(&seat->events.drag_end);
	wl_signal_init(&seat->events.cancel_move);
	wl_signal_init(&seat->events.input_method_grab);
	seat->osd = osd_create(shell, seat->nested, run_command, command_data);
	seat->idle = idle_create(display, seat->wlr_seat, shell->outputs);
	recent_input_init(&seat->recent, seat->wlr_seat);
	seat->grabs = grabs_create(display, seat); // first, so that they end before the focus moves
	seat->activation = xdg_activation_create(display, seat);
	seat->bindings = bindings_create(display, seat);
	seat->keyboards = keyboards_create(display, seat);
	seat->pointer = pointer_create(display, seat);
	seat->touch = touch_create(seat);
	seat->tablets = tablets_create(display, seat);
	seat->gestures = gestures_create(display, seat);
	seat->selection = selection_create(display, seat);
	seat->text_input = text_input_create(display, seat);
	seat->devices = devices_create(display, backend, seat);
	return seat;
}

void seat_destroy(struct seat *seat) {
	if (!seat) {
		return;
	}
	grabs_destroy(seat->grabs);
	xdg_activation_destroy(seat->activation);
	devices_destroy(seat->devices);
	text_input_destroy(seat->text_input);
	selection_destroy(seat->selection);
	gestures_destroy(seat->gestures);
	tablets_destroy(seat->tablets);
	touch_destroy(seat->touch);
	pointer_destroy(seat->pointer);
	keyboards_destroy(seat->keyboards);
	bindings_destroy(seat->bindings);
	osd_destroy(seat->osd);
	recent_input_finish(&seat->recent);
	idle_destroy(seat->idle);
	wlr_seat_destroy(seat->wlr_seat);
	free(seat);
}

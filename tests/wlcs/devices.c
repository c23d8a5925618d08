#include "tests/wlcs/devices.h"

#include "compositor/control/command.h"
#include "compositor/output/backend.h"
#include "util/alloc.h"
#include "util/clock.h"

#include <stdlib.h>
#include <wlr/backend.h>
#include <wlr/interfaces/wlr_pointer.h>
#include <wlr/interfaces/wlr_touch.h>

struct mouse {
	WlcsPointer base;
	struct wlr_pointer wlr;
};

struct finger {
	WlcsTouch base;
	struct wlr_touch wlr;
	int32_t id;
};

static void pointer_emit(struct wlr_pointer *pointer, struct wl_signal *signal, void *event) {
	wl_signal_emit_mutable(signal, event);
	wl_signal_emit_mutable(&pointer->events.frame, pointer);
}

static void move_absolute(WlcsPointer *base, wl_fixed_t x, wl_fixed_t y) {
	struct wlr_pointer *pointer = &((struct mouse *)base)->wlr;
	pointer_emit(pointer, &pointer->events.motion_absolute,
		&(struct wlr_pointer_motion_absolute_event){pointer, clock_event_time(),
			wl_fixed_to_double(x) / SIDE, wl_fixed_to_double(y) / SIDE});
}

static void move_relative(WlcsPointer *base, wl_fixed_t x, wl_fixed_t y) {
	struct wlr_pointer *pointer = &((struct mouse *)base)->wlr;
	double dx = wl_fixed_to_double(x), dy = wl_fixed_to_double(y);
	pointer_emit(pointer, &pointer->events.motion,
		&(struct wlr_pointer_motion_event){pointer, clock_event_time(), dx, dy, dx, dy});
}

static void press(WlcsPointer *base, int button, enum wl_pointer_button_state state) {
	struct wlr_pointer *pointer = &((struct mouse *)base)->wlr;
	pointer_emit(pointer, &pointer->events.button,
		&(struct wlr_pointer_button_event){pointer, clock_event_time(), button, state});
}

static void button_up(WlcsPointer *base, int button) {
	press(base, button, WL_POINTER_BUTTON_STATE_RELEASED);
}

static void button_down(WlcsPointer *base, int button) {
	press(base, button, WL_POINTER_BUTTON_STATE_PRESSED);
}

static void destroy_mouse(WlcsPointer *base) {
	wlr_pointer_finish(&((struct mouse *)base)->wlr);
	free(base);
}

WlcsPointer *devices_add_pointer(struct desktop *desktop) {
	static const struct wlr_pointer_impl impl = {"wlcs"};
	struct mouse *mouse = xcalloc(1, sizeof(*mouse));
	mouse->base = (WlcsPointer){
		WLCS_POINTER_VERSION, move_absolute, move_relative, button_up, button_down, destroy_mouse};
	wlr_pointer_init(&mouse->wlr, &impl, "mouse");
	wl_signal_emit_mutable(&desktop->backend->all->events.new_input, &mouse->wlr.base);
	return &mouse->base;
}

static void touch_emit(struct finger *finger, struct wl_signal *signal, void *event) {
	wl_signal_emit_mutable(signal, event);
	wl_signal_emit_mutable(&finger->wlr.events.frame, NULL);
}

// Whatever its header says, WLCS gives a touch's position in whole pixels.
static void touch_down(WlcsTouch *base, wl_fixed_t x, wl_fixed_t y) {
	struct finger *finger = (struct finger *)base;
	touch_emit(finger, &finger->wlr.events.down,
		&(struct wlr_touch_down_event){
			&finger->wlr, clock_event_time(), finger->id, x / SIDE, y / SIDE});
}

static void touch_move(WlcsTouch *base, wl_fixed_t x, wl_fixed_t y) {
	struct finger *finger = (struct finger *)base;
	touch_emit(finger, &finger->wlr.events.motion,
		&(struct wlr_touch_motion_event){
			&finger->wlr, clock_event_time(), finger->id, x / SIDE, y / SIDE});
}

static void touch_up(WlcsTouch *base) {
	struct finger *finger = (struct finger *)base;
	touch_emit(finger, &finger->wlr.events.up,
		&(struct wlr_touch_up_event){&finger->wlr, clock_event_time(), finger->id});
}

static void destroy_finger(WlcsTouch *base) {
	wlr_touch_finish(&((struct finger *)base)->wlr);
	free(base);
}

WlcsTouch *devices_add_touch(struct desktop *desktop) {
	static const struct wlr_touch_impl impl = {"wlcs"};
	static int32_t last_id;
	struct finger *finger = xcalloc(1, sizeof(*finger));
	finger->base =
		(WlcsTouch){WLCS_TOUCH_VERSION, touch_down, touch_move, touch_up, destroy_finger};
	finger->id = ++last_id;
	wlr_touch_init(&finger->wlr, &impl, "finger");
	wl_signal_emit_mutable(&desktop->backend->all->events.new_input, &finger->wlr.base);
	return &finger->base;
}

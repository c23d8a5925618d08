// The buttons, rings and strips of drawing tablets. They go to the surface that has the keyboard.
#include "compositor/input/tablet_pad.h"

#include "compositor/input/idle.h"
#include "compositor/input/seat.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/backend/libinput.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_tablet_pad.h>
#include <wlr/types/wlr_tablet_tool.h>
#include <wlr/types/wlr_tablet_v2.h>

struct pad {
	struct pads *pads;
	struct wl_list link;
	struct wlr_input_device *device;
	struct wlr_tablet_v2_tablet_pad *v2;
	struct wlr_surface *surface; // that it has entered; may be NULL
	struct wl_listener button, ring, strip, destroy, surface_destroy;
};

static void leave(struct pad *pad) {
	if (pad->surface) {
		wlr_send_tablet_v2_tablet_pad_leave(pad->v2, pad->surface);
		listener_remove(&pad->surface_destroy);
		pad->surface = NULL;
	}
}

static void handle_surface_destroy(struct wl_listener *listener, void *data) {
	struct pad *pad = wl_container_of(listener, pad, surface_destroy);
	leave(pad);
}

static struct libinput_device_group *group_of(struct wlr_input_device *device) {
	return wlr_input_device_is_libinput(device)
		? libinput_device_get_device_group(wlr_libinput_get_device_handle(device))
		: NULL;
}

// The one that it is part of, or else any.
static struct wlr_tablet_v2_tablet *find_tablet(const struct pad *pad) {
	struct wlr_tablet_v2_tablet *found = NULL;
	const struct listed_device *each;
	wl_list_for_each(each, &pad->pads->seat->device_list, link) {
		if (each->wlr->type == WLR_INPUT_DEVICE_TABLET &&
			(!found || group_of(each->wlr) == group_of(pad->device))) {
			found = wlr_tablet_from_input_device(each->wlr)->data;
		}
	}
	return found;
}

// At its first use there, by when the client has surely bound it.
static void enter_focus(struct pad *pad) {
	struct seat *seat = pad->pads->seat;
	struct wlr_surface *surface = seat->shell->keyboard_focus;
	struct wlr_tablet_v2_tablet *tablet = find_tablet(pad);
	idle_note_activity(seat->idle);
	if (!pad->surface && surface && tablet &&
		wlr_send_tablet_v2_tablet_pad_enter(pad->v2, tablet, surface)) {
		pad->surface = surface;
		listener_add(&pad->surface_destroy, &surface->events.destroy, handle_surface_destroy);
	}
}

static void handle_button(struct wl_listener *listener, void *data) {
	struct pad *pad = wl_container_of(listener, pad, button);
	const struct wlr_tablet_pad_button_event *event = data;
	enter_focus(pad);
	wlr_send_tablet_v2_tablet_pad_mode(pad->v2, event->group, event->mode, event->time_msec);
	wlr_send_tablet_v2_tablet_pad_button(pad->v2, event->button, event->time_msec,
		event->state == WLR_BUTTON_PRESSED ? ZWP_TABLET_PAD_V2_BUTTON_STATE_PRESSED
										   : ZWP_TABLET_PAD_V2_BUTTON_STATE_RELEASED);
}

static void handle_ring(struct wl_listener *listener, void *data) {
	struct pad *pad = wl_container_of(listener, pad, ring);
	const struct wlr_tablet_pad_ring_event *event = data;
	enter_focus(pad);
	wlr_send_tablet_v2_tablet_pad_ring(pad->v2, event->ring, event->position,
		event->source == WLR_TABLET_PAD_RING_SOURCE_FINGER, event->time_msec);
}

static void handle_strip(struct wl_listener *listener, void *data) {
	struct pad *pad = wl_container_of(listener, pad, strip);
	const struct wlr_tablet_pad_strip_event *event = data;
	enter_focus(pad);
	wlr_send_tablet_v2_tablet_pad_strip(pad->v2, event->strip, event->position,
		event->source == WLR_TABLET_PAD_STRIP_SOURCE_FINGER, event->time_msec);
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct pad *pad = wl_container_of(listener, pad, destroy);
	leave(pad);
	listener_remove(&pad->button);
	listener_remove(&pad->ring);
	listener_remove(&pad->strip);
	listener_remove(&pad->destroy);
	wl_list_remove(&pad->link);
	free(pad);
}

void pads_add(struct pads *pads, struct wlr_input_device *device) {
	struct wlr_tablet_pad *wlr = wlr_tablet_pad_from_input_device(device);
	struct pad *pad = xcalloc(1, sizeof(*pad));
	*pad = (struct pad){.pads = pads, .device = device};
	wl_list_insert(&pads->list, &pad->link);
	listener_add(&pad->destroy, &device->events.destroy, handle_destroy); // before wlroots' own
	pad->v2 = allocated(wlr_tablet_pad_create(pads->manager, pads->seat->wlr_seat, device));
	listener_add(&pad->button, &wlr->events.button, handle_button);
	listener_add(&pad->ring, &wlr->events.ring, handle_ring);
	listener_add(&pad->strip, &wlr->events.strip, handle_strip);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct pads *pads = wl_container_of(listener, pads, keyboard_focus);
	struct pad *pad;
	wl_list_for_each(pad, &pads->list, link) {
		leave(pad);
	}
}

void pads_init(struct pads *pads, struct seat *seat, struct wlr_tablet_manager_v2 *manager) {
	*pads = (struct pads){.seat = seat, .manager = manager};
	wl_list_init(&pads->list);
	listener_add(&pads->keyboard_focus, &seat->shell->events.keyboard_focus, handle_keyboard_focus);
}

void pads_finish(struct pads *pads) {
	listener_remove(&pads->keyboard_focus);
}

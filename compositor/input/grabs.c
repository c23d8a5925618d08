// Decides who may grab the seat, and ends grabs.
#include "compositor/input/grabs.h"

#include "compositor/input/menu_grab.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/keyboard_focus.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/request_watch.h"

#include <stdlib.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_xdg_shell.h>

struct grabs {
	struct seat *seat;
	const struct wlr_surface *focus; // not counting its menus; only compared
	bool menus_were_asked_for; // by a press
	struct wlr_drag *hidden_drag; // from wlroots, during one request
	struct request_watch popup_grab, start_drag;
	struct wl_listener request_start_drag, drag_destroy, keyboard_focus, lock;
};

static struct wlr_xdg_popup_grab *find_menus(const struct grabs *grabs) {
	return menu_grab_find(grabs->seat->shell->xdg_shell);
}

static void end_menus(struct grabs *grabs) {
	struct wlr_xdg_popup_grab *menus = find_menus(grabs);
	if (menus) {
		menu_grab_dismiss(menus);
	}
}

// wlroots has no call that frees a drag, other than by cancelling its grab.
static void cancel_drag(struct wlr_drag *drag) {
	if (drag && drag->source) {
		wlr_data_source_destroy(drag->source); // which tells its client, and frees the drag
	} else if (drag) {
		drag->keyboard_grab.interface->cancel(&drag->keyboard_grab);
	}
}

static bool is_free(const struct grabs *grabs) {
	const struct seat *seat = grabs->seat;
	return !seat->shell->locked && !seat->wlr_seat->drag && !seat->pointer->grab.window &&
		!osd_has_menu(seat->osd);
}

static void handle_popup_grab(
	struct request_watch *watch, const struct wl_protocol_logger_message *message) {
	struct grabs *grabs = wl_container_of(watch, grabs, popup_grab);
	struct wlr_xdg_popup *popup = wlr_xdg_popup_from_resource(message->resource);
	if (!popup || popup->seat || popup->base->surface->mapped) {
		return; // it has gone, or is about to get a protocol error
	}
	struct wl_client *client = wl_resource_get_client(message->resource);
	const struct recent_input *recent = &grabs->seat->recent;
	const struct wlr_xdg_popup_grab *menus = find_menus(grabs);
	bool is_theirs = menus ? menus->client == client
						   : recent_input_includes(recent, client, message->arguments[1].u);
	if (!is_theirs || !is_free(grabs)) {
		wlr_xdg_popup_destroy(popup);
	} else if (!menus) {
		grabs->menus_were_asked_for = recent->pressed;
	}
}

// During a drag wlroots would ignore another, and leak it. So it is shown none, and we refuse.
static void handle_start_drag(
	struct request_watch *watch, const struct wl_protocol_logger_message *message) {
	struct grabs *grabs = wl_container_of(watch, grabs, start_drag);
	struct wlr_seat *seat = grabs->seat->wlr_seat;
	if (seat->drag && wl_resource_get_user_data(message->resource)) {
		grabs->hidden_drag = seat->drag;
		seat->drag = NULL;
		request_argument(message, 2)->o = NULL; // a bad icon would keep the request from us
	}
}

static void handle_drag_destroy(struct wl_listener *listener, void *data) {
	struct grabs *grabs = wl_container_of(listener, grabs, drag_destroy);
	listener_remove(&grabs->drag_destroy);
	struct wlr_xdg_popup_grab *menus = find_menus(grabs);
	if (menus) {
		menu_grab_resume(menus);
	}
	wl_signal_emit_mutable(&grabs->seat->events.drag_end, NULL);
}

static void handle_request_start_drag(struct wl_listener *listener, void *data) {
	struct grabs *grabs = wl_container_of(listener, grabs, request_start_drag);
	const struct wlr_seat_request_start_drag_event *event = data;
	struct wlr_seat *seat = grabs->seat->wlr_seat;
	seat->drag = grabs->hidden_drag;
	grabs->hidden_drag = NULL;
	struct wlr_touch_point *point = NULL;
	bool is_theirs = wlr_seat_validate_pointer_grab_serial(seat, event->origin, event->serial) ||
		wlr_seat_validate_touch_grab_serial(seat, event->origin, event->serial, &point);
	// wlroots destroys the last drag's source as it starts the next.
	bool is_spent = event->drag->source && event->drag->source == seat->drag_source;
	if (!is_theirs || !is_free(grabs) || is_spent) {
		cancel_drag(event->drag);
		return;
	}
	grabs->seat->drag_is_protected = surface_is_protected(event->origin);
	listener_add(&grabs->drag_destroy, &event->drag->events.destroy, handle_drag_destroy);
	if (point) {
		wlr_seat_start_touch_drag(seat, event->drag, event->serial, point);
	} else {
		wlr_seat_start_pointer_drag(seat, event->drag, event->serial);
	}
}

bool grabs_press(struct grabs *grabs, const struct wlr_surface *surface) {
	const struct wlr_xdg_popup_grab *menus = find_menus(grabs);
	if (!menus || grabs->seat->wlr_seat->drag ||
		(surface && wl_resource_get_client(surface->resource) == menus->client)) {
		return false;
	}
	end_menus(grabs);
	focus_update(grabs->seat->shell);
	recent_input_note_press(&grabs->seat->recent, NULL);
	return grabs->menus_were_asked_for;
}

void grabs_release(struct grabs *grabs) {
	struct wlr_seat *seat = grabs->seat->wlr_seat;
	struct wlr_drag *drag = seat->drag;
	if (drag &&
		(drag->grab_type == WLR_DRAG_GRAB_KEYBOARD_TOUCH
				? !wlr_seat_touch_get_point(seat, drag->touch_id)
				: seat->pointer_state.button_count == 0)) {
		cancel_drag(drag);
	}
}

bool grabs_admit_move(struct grabs *grabs) {
	if (!is_free(grabs)) {
		return false;
	}
	end_menus(grabs);
	focus_update(grabs->seat->shell);
	return true;
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct grabs *grabs = wl_container_of(listener, grabs, keyboard_focus);
	const struct shell *shell = grabs->seat->shell;
	const struct wlr_surface *focus =
		shell->focused_popup ? shell->popup_owner : shell->keyboard_focus;
	if (focus == grabs->focus) {
		return;
	}
	grabs->focus = focus;
	// A bar may take the keyboard for the menu that it has just opened.
	const struct wlr_xdg_popup_grab *menus = find_menus(grabs);
	if (menus && !menu_grab_includes(menus, focus)) {
		end_menus(grabs);
	}
	cancel_drag(grabs->seat->wlr_seat->drag);
	wl_signal_emit_mutable(&grabs->seat->events.cancel_move, NULL);
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct grabs *grabs = wl_container_of(listener, grabs, lock);
	struct seat *seat = grabs->seat;
	end_menus(grabs);
	cancel_drag(seat->wlr_seat->drag);
	recent_input_note_press(&seat->recent, NULL);
}

struct grabs *grabs_create(struct wl_display *display, struct seat *seat) {
	struct grabs *grabs = xcalloc(1, sizeof(*grabs));
	grabs->seat = seat;
	request_watch_init(&grabs->popup_grab, display, "xdg_popup", "grab", handle_popup_grab);
	request_watch_init(
		&grabs->start_drag, display, "wl_data_device", "start_drag", handle_start_drag);
	listener_add(&grabs->request_start_drag, &seat->wlr_seat->events.request_start_drag,
		handle_request_start_drag);
	listener_add(
		&grabs->keyboard_focus, &seat->shell->events.keyboard_focus, handle_keyboard_focus);
	listener_add(&grabs->lock, &seat->shell->events.lock, handle_lock);
	return grabs;
}

void grabs_destroy(struct grabs *grabs) {
	cancel_drag(grabs->seat->wlr_seat->drag);
	request_watch_finish(&grabs->popup_grab);
	request_watch_finish(&grabs->start_drag);
	listener_remove(&grabs->request_start_drag);
	listener_remove(&grabs->keyboard_focus);
	listener_remove(&grabs->lock);
	free(grabs);
}

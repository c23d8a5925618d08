// The grab that wlroots keeps for open menus.
#include "compositor/input/menu_grab.h"

#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_xdg_shell.h>

struct wlr_xdg_popup_grab *menu_grab_find(struct wlr_xdg_shell *xdg_shell) {
	struct wlr_xdg_popup_grab *grab;
	wl_list_for_each(grab, &xdg_shell->popup_grabs, link) {
		if (!wl_list_empty(&grab->popups)) {
			return grab;
		}
	}
	return NULL;
}

bool menu_grab_includes(const struct wlr_xdg_popup_grab *grab, const struct wlr_surface *surface) {
	const struct wlr_xdg_popup *popup;
	wl_list_for_each(popup, &grab->popups, grab_link) {
		if (surface && (popup->base->surface == surface || popup->parent == surface)) {
			return true;
		}
	}
	return false;
}

void menu_grab_resume(struct wlr_xdg_popup_grab *grab) {
	wlr_seat_pointer_start_grab(grab->seat, &grab->pointer_grab);
	wlr_seat_keyboard_start_grab(grab->seat, &grab->keyboard_grab);
	wlr_seat_touch_start_grab(grab->seat, &grab->touch_grab);
}

// wlroots would tell each menu once for every device, and keep it in a list that the next client's
// menus share. To destroy a menu instead would make an error of a configure's late answer.
void menu_grab_dismiss(struct wlr_xdg_popup_grab *grab) {
	struct wlr_xdg_popup *popup, *next;
	wl_list_for_each_safe(popup, next, &grab->popups, grab_link) {
		xdg_popup_send_popup_done(popup->resource);
		wl_list_remove(&popup->grab_link);
		popup->seat = NULL;
	}
	struct wlr_seat *seat = grab->seat;
	if (seat->keyboard_state.grab == &grab->keyboard_grab) {
		seat->keyboard_state.grab = seat->keyboard_state.default_grab;
	}
	if (seat->pointer_state.grab == &grab->pointer_grab) {
		seat->pointer_state.grab = seat->pointer_state.default_grab;
	}
	if (seat->touch_state.grab == &grab->touch_grab) {
		seat->touch_state.grab = seat->touch_state.default_grab;
	}
}

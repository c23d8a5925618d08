#include "compositor/input/menu_grab.h"

#include <wlr/types/wlr_seat.h>
#include <wlr/types/wlr_xdg_shell.h>

// Menus and drags are all that grab the keyboard.
static const struct wlr_xdg_popup_grab *find_grab(struct wlr_seat *seat) {
	return wlr_seat_keyboard_has_grab(seat) && !seat->drag ? seat->keyboard_state.grab->data : NULL;
}

bool menu_grab_is_active(struct wlr_seat *seat) {
	return find_grab(seat);
}

bool menu_grab_includes(struct wlr_seat *seat, const struct wlr_surface *surface) {
	const struct wlr_xdg_popup_grab *grab = find_grab(seat);
	const struct wlr_xdg_popup *popup;
	if (grab && surface) {
		wl_list_for_each(popup, &grab->popups, grab_link) {
			if (popup->base->surface == surface || popup->parent == surface) {
				return true;
			}
		}
	}
	return false;
}

// To end the grab through wlroots would have it tell each menu once for every device.
void menu_grab_dismiss(struct wlr_seat *seat) {
	const struct wlr_xdg_popup_grab *grab = find_grab(seat);
	if (!grab) {
		return;
	}
	const struct wlr_xdg_popup *popup;
	wl_list_for_each(popup, &grab->popups, grab_link) {
		xdg_popup_send_popup_done(popup->resource);
	}
	seat->keyboard_state.grab = seat->keyboard_state.default_grab;
	seat->pointer_state.grab = seat->pointer_state.default_grab;
	seat->touch_state.grab = seat->touch_state.default_grab;
}

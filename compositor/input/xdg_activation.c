// xdg-activation.
#include "compositor/input/xdg_activation.h"

#include "compositor/input/seat.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/request_watch.h"

#include <stdlib.h>
#include <wlr/types/wlr_xdg_activation_v1.h>

struct xdg_activation {
	struct seat *seat;
	struct request_watch commit;
	struct wl_listener request_activate;
};

// A token's `serial` becomes the epoch in which it holds, or 0. Without a seat wlroots does not
// look at it, and so does not drop a stale token unheard.
static void handle_commit(
	struct request_watch *watch, const struct wl_protocol_logger_message *message) {
	struct xdg_activation *activation = wl_container_of(watch, activation, commit);
	struct wlr_xdg_activation_token_v1 *token = wl_resource_get_user_data(message->resource);
	const struct recent_input *recent = &activation->seat->recent;
	if (token) {
		bool holds = token->seat && recent->pressed &&
			recent_input_includes(recent, wl_resource_get_client(message->resource), token->serial);
		token->serial = holds ? recent->epoch : 0;
		token->seat = NULL;
	}
}

static void handle_request_activate(struct wl_listener *listener, void *data) {
	struct xdg_activation *activation = wl_container_of(listener, activation, request_activate);
	const struct wlr_xdg_activation_v1_request_activate_event *event = data;
	struct window *window = window_of_surface(activation->seat->shell, event->surface);
	if (window) {
		focus_request(window, event->token->serial == activation->seat->recent.epoch);
	}
}

struct xdg_activation *xdg_activation_create(struct wl_display *display, struct seat *seat) {
	struct xdg_activation *activation = xcalloc(1, sizeof(*activation));
	struct wlr_xdg_activation_v1 *wlr = allocated(wlr_xdg_activation_v1_create(display));
	activation->seat = seat;
	request_watch_init(
		&activation->commit, display, "xdg_activation_token_v1", "commit", handle_commit);
	listener_add(
		&activation->request_activate, &wlr->events.request_activate, handle_request_activate);
	return activation;
}

void xdg_activation_destroy(struct xdg_activation *activation) {
	request_watch_finish(&activation->commit);
	listener_remove(&activation->request_activate);
	free(activation);
}

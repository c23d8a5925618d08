// The client that the user is dealing with.
#include "compositor/input/recent_input.h"

#include "util/listener.h"

#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_seat.h>

static struct wl_client *client_of(const struct wlr_surface *surface) {
	return surface ? wl_resource_get_client(surface->resource) : NULL;
}

static void turn_to(struct recent_input *recent, struct wl_client *client) {
	if (client == recent->client) {
		return;
	}
	listener_remove(&recent->client_destroy);
	recent->client = client;
	recent->pressed = false;
	recent->before = wl_display_get_serial(recent->seat->display);
	if (client) {
		// The late signal, as the focus can move among a client's surfaces while they are
		// destroyed.
		wl_client_add_destroy_late_listener(client, &recent->client_destroy);
	}
}

static void handle_client_destroy(struct wl_listener *listener, void *data) {
	struct recent_input *recent = wl_container_of(listener, recent, client_destroy);
	turn_to(recent, NULL);
}

static void next_epoch(struct recent_input *recent) {
	recent->epoch = recent->epoch % UINT32_MAX + 1;
}

void recent_input_note_press(struct recent_input *recent, const struct wlr_surface *surface) {
	turn_to(recent, client_of(surface));
	if (!recent->pressed) {
		next_epoch(recent);
	}
	recent->pressed = surface;
}

void recent_input_note_focus(struct recent_input *recent, const struct wlr_surface *surface) {
	const struct wlr_surface *old = recent->seat->keyboard_state.focused_surface;
	// When a launcher closes, the user still waits for what it started.
	if (old && old->mapped && client_of(old) != client_of(surface)) {
		next_epoch(recent);
	}
	turn_to(recent, client_of(surface));
}

bool recent_input_includes(
	const struct recent_input *recent, struct wl_client *client, uint32_t serial) {
	struct wlr_seat_client *seat_client =
		client == recent->client ? wlr_seat_client_for_wl_client(recent->seat, client) : NULL;
	return seat_client && (int32_t)(serial - recent->before) > 0 &&
		wlr_seat_client_validate_event_serial(seat_client, serial);
}

void recent_input_init(struct recent_input *recent, struct wlr_seat *seat) {
	*recent = (struct recent_input){
		.seat = seat, .epoch = 1, .client_destroy.notify = handle_client_destroy};
}

void recent_input_finish(struct recent_input *recent) {
	listener_remove(&recent->client_destroy);
}

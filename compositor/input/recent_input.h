// The client that the user is dealing with: the last to be clicked, touched, typed at or given the
// keyboard. Only the serials that it has had since then show what the user wants.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <wayland-server-core.h>

struct wlr_seat;
struct wlr_surface;

struct recent_input {
	struct wl_client *client; // NULL for none
	bool pressed; // and not only given the keyboard
	uint32_t epoch; // goes up when the user turns to something else; never 0

	// private
	struct wlr_seat *seat;
	uint32_t before; // the last serial before its turn
	struct wl_listener client_destroy;
};

void recent_input_init(struct recent_input *recent, struct wlr_seat *seat);
void recent_input_finish(struct recent_input *recent);

// Call each before the event is sent. `surface` may be NULL.
void recent_input_note_press(struct recent_input *recent, const struct wlr_surface *surface);
void recent_input_note_focus(struct recent_input *recent, const struct wlr_surface *surface);

bool recent_input_includes(
	const struct recent_input *recent, struct wl_client *client, uint32_t serial);

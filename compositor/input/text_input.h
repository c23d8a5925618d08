// Passes text between the focused client's text-input and an input method.
#pragma once

#include <stdbool.h>

struct seat;
struct wl_client;
struct wl_display;

struct text_input *text_input_create(struct wl_display *display, struct seat *seat);
void text_input_destroy(struct text_input *relay);

// The grab that should get a keyboard's keys, or NULL. `owner` is a virtual keyboard's client: the
// input method passes keys on through one, and must not get those back.
struct wlr_input_method_keyboard_grab_v2 *text_input_grab(
	struct text_input *relay, const struct wl_client *owner);

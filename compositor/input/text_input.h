// Passes text between the focused client's text-input and an input method.
#pragma once

#include <stdbool.h>

struct seat;
struct wl_client;
struct wl_display;

struct text_input *text_input_create(struct wl_display *display, struct seat *seat);
void text_input_destroy(struct text_input *relay);

// The grab that should get the keys, or NULL. An input method gets none while the screen is locked.
struct wlr_input_method_keyboard_grab_v2 *text_input_grab(const struct text_input *relay);
// Whether the client is the input method, and one that works by grabbing the keyboard.
bool text_input_has_grabbed(const struct text_input *relay, const struct wl_client *client);

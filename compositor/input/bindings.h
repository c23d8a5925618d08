// Runs the commands that keys and buttons are bound to.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct seat;
struct wl_display;
struct wlr_keyboard;

struct bindings *bindings_create(struct wl_display *display, struct seat *seat);
void bindings_destroy(struct bindings *bindings);

// The wlr_keyboard_modifier that "Mod" stands for.
uint32_t bindings_chosen_modifier(const struct seat *seat);

// True if the key is bound, and so is not for a client. `keycode` is evdev's.
bool bindings_press(
	struct bindings *bindings, struct wlr_keyboard *keyboard, uint32_t keycode, uint32_t modifiers);
// The command for a button as in struct binding, or NULL. It lasts until the next reload.
const char *bindings_find_button(
	const struct bindings *bindings, uint32_t button, uint32_t modifiers);
// Call for any other key event.
void bindings_stop_repeating(struct bindings *bindings);

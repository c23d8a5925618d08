// The seat's keyboards: keys go to a binding, or else to the surface that has the focus.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct seat;
struct wlr_keyboard;

struct keyboards *keyboards_create(struct seat *seat);
void keyboards_destroy(struct keyboards *keyboards);

// A virtual keyboard brings its own keymap.
void keyboards_add(struct keyboards *keyboards, struct wlr_keyboard *wlr_keyboard, bool is_virtual);

uint32_t keyboards_modifiers(const struct keyboards *keyboards);

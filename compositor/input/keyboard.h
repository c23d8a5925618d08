// The seat's keyboards: keys go to a binding, an input method, or else to the surface that has the
// focus.
#pragma once

#include <stdint.h>

struct config;
struct seat;
struct wl_client;
struct wl_display;
struct wlr_keyboard;

struct keyboards *keyboards_create(struct wl_display *display, struct seat *seat);
void keyboards_destroy(struct keyboards *keyboards);

// `owner` is the client of a virtual keyboard, which brings its own keymap. Else it is NULL.
void keyboards_add(
	struct keyboards *keyboards, struct wlr_keyboard *wlr, const struct wl_client *owner);

// Takes up the seat's config. The keymap is replaced only if its names differ from `old`'s.
void keyboards_configure(struct keyboards *keyboards, const struct config *old);

// Those that are held, on any keyboard, leaving out locks.
uint32_t keyboards_modifiers(const struct keyboards *keyboards);

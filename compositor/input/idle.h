// idle-notify and idle-inhibit. An inhibitor counts while its surface is in view.
#pragma once

#include <stdbool.h>

struct outputs;
struct wl_display;
struct wlr_seat;

struct idle *idle_create(
	struct wl_display *display, struct wlr_seat *seat, struct outputs *outputs);
void idle_destroy(struct idle *idle);

void idle_note_activity(struct idle *idle);
// A release only ends what a press began, so it is no sign that the user has come back.
void idle_note_key(struct idle *idle, bool pressed);

// Emitted for input other than a release.
struct wl_signal *idle_input_signal(struct idle *idle);

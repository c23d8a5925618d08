// Touchpad gestures. A sideways swipe with four fingers changes the workspace; the rest go to the
// client under the pointer.
#pragma once

struct seat;
struct wl_display;

struct gestures *gestures_create(struct wl_display *display, struct seat *seat);
void gestures_destroy(struct gestures *gestures);

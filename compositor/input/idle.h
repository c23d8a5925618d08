// idle-notify and idle-inhibit. An inhibitor counts while its surface is in view.
#pragma once

struct outputs;
struct wl_display;
struct wlr_seat;

struct idle *idle_create(
	struct wl_display *display, struct wlr_seat *seat, struct outputs *outputs);
void idle_destroy(struct idle *idle);

void idle_note_activity(struct idle *idle);

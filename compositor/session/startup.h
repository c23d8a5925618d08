// What the programs of a session find, and which of them start by themselves.
#pragma once

#include <stdbool.h>

struct config;
struct launcher;
struct wl_event_loop;

// `x11_display` may be NULL.
void startup_set_environment(const char *wayland_display, const char *x11_display);
void startup_set_cursor(const struct config *config);

// Runs [autostart]. With `own_session` the environment goes to D-Bus and systemd first, which must
// never happen from inside another desktop. `*config` is read when that is done.
struct startup *startup_begin(struct wl_event_loop *loop, struct launcher *launcher,
	struct config *const *config, bool own_session);
// Tells the session's services to stop. Both take NULL.
void startup_end(struct startup *startup);
// Waits for them, briefly. Call it when the Wayland socket has gone.
void startup_destroy(struct startup *startup);

// What the programs of a session find, and which of them start by themselves.
#pragma once

#include <stdbool.h>

struct config;
struct launcher;

// `x11_display` may be NULL.
void startup_set_environment(const char *wayland_display, const char *x11_display);
void startup_set_cursor(const struct config *config);

// Runs [autostart]. With `own_session` the environment goes to D-Bus and systemd first, which must
// never happen from inside another desktop. `*config` is read when that is done.
struct startup *startup_begin(
	struct launcher *launcher, struct config *const *config, bool own_session);
// The launcher must have gone.
void startup_destroy(struct startup *startup);

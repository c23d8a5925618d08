// Tells D-Bus and systemd of the session, and takes that back at its end. activation.sh does the
// work.
#pragma once

#include "util/error.h"

struct config;
struct launcher;
struct wl_event_loop;

// `on_ready` is called once services can find the session, or that has failed.
struct activation *activation_create(struct wl_event_loop *loop, struct launcher *launcher,
	const struct config *config, void (*on_ready)(void *data), void *data, struct error *error);

// Begins to take it back. Takes NULL.
void activation_withdraw(struct activation *activation);
// Waits a few seconds at most for that to be done, so that the next login does not cross it.
void activation_destroy(struct activation *activation);

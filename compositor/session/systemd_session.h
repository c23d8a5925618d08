// Tells D-Bus and systemd of the session, and takes that back at its end. systemd_session.sh does
// the work.
#pragma once

#include "util/error.h"

struct config;
struct launcher;
struct wl_event_loop;

// `on_ready` is called once services can find the session, or that has failed.
struct systemd_session *systemd_session_create(struct wl_event_loop *loop,
	struct launcher *launcher, const struct config *config, void (*on_ready)(void *data),
	void *data, struct error *error);

// Begins to take it back. Takes NULL.
void systemd_session_withdraw(struct systemd_session *session);
// Waits a few seconds at most for that to be done, so that the next login does not cross it.
void systemd_session_destroy(struct systemd_session *session);

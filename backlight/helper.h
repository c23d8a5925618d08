// A long-running program that sets a backlight for us. It reads one JSON line for each change, and
// can never make us wait: while it has a line unread, newer ones replace each other.
#pragma once

#include "util/error.h"

struct launcher;
struct wl_event_loop;

// `error` is empty once a program that had ended takes a line again.
typedef void (*helper_health_func)(const char *error, void *data);

struct helper *helper_create(struct wl_event_loop *loop, struct launcher *launcher,
	const char *command, helper_health_func report, void *data);
// Sends what is pending, if there is room, and closes the program's input.
void helper_destroy(struct helper *helper);

// Does nothing if it is the same as the last.
void helper_send(struct helper *helper, const char *output, double level, const char *reason);

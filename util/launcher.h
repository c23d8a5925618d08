// Starts programs and reaps them.
#pragma once

#include "util/error.h"

struct wl_event_loop;

// `status` is as a shell gives it: the exit code, or 128 and the signal.
typedef void (*exit_func)(int status, void *data);

typedef void (*failure_func)(const char *command, const char *cause, void *data);

// Whether PATH has it.
bool program_exists(const char *name);

struct launcher *launcher_create(struct wl_event_loop *loop);
// Programs with an `on_exit`, and tied ones, are asked to end. The others are left to run.
void launcher_destroy(struct launcher *launcher);

// It hears of each program that cannot be started, also through a shell.
void launcher_watch_failures(struct launcher *launcher, failure_func on_failure, void *data);

// A program with an `on_exit` stays on our terminal. Any other gets a session of its own.
bool launcher_run(struct launcher *launcher, char *const *argv, exit_func on_exit, void *data,
	struct error *error);
bool launcher_run_shell(struct launcher *launcher, const char *command, struct error *error);
// The same, and it is tied to the launcher: its process group ends with that.
bool launcher_run_tied(struct launcher *launcher, const char *command, struct error *error);
// As launcher_run_shell(), with a copy of `input` as its standard input.
bool launcher_run_fed(
	struct launcher *launcher, const char *command, int input, struct error *error);

// Starts programs and reaps them.
#include "util/launcher.h"

#include "util/alloc.h"
#include "util/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wayland-server-core.h>

struct launcher {
	struct wl_event_source *source;
	struct wl_list children;
	struct rlimit files; // as we found it
	failure_func on_failure;
	void *failure_data;
};

struct child {
	struct wl_list link;
	pid_t pid;
	bool tied;
	exit_func on_exit;
	void *data;
	char *command; // NULL unless a shell runs it
	int64_t started_at;
};

// A shell ends with 126 or 127 if it cannot run a program. So may a terminal, but only after use.
#define FAILURE_TIME (5 * SECOND)

static void child_destroy(struct child *child) {
	free(child->command);
	free(child);
}

static void report_failure(
	const struct launcher *launcher, const char *command, const char *cause) {
	if (launcher->on_failure) {
		launcher->on_failure(command, cause, launcher->failure_data);
	}
}

void launcher_watch_failures(struct launcher *launcher, failure_func on_failure, void *data) {
	launcher->on_failure = on_failure;
	launcher->failure_data = data;
}

bool program_exists(const char *name) {
	const char *path = getenv("PATH");
	char *folders = xstrdup(path ? path : "/usr/bin"), *rest = folders;
	bool found = false;
	for (const char *folder; !found && (folder = strtok_r(NULL, ":", &rest));) {
		char *file = xformat("%s/%s", folder, name);
		found = access(file, X_OK) == 0;
		free(file);
	}
	free(folders);
	return found;
}

// Only our own children are waited for: libraries have theirs.
static int handle_sigchld(int number, void *data) {
	struct launcher *launcher = data;
	struct child *child, *next;
	wl_list_for_each_safe(child, next, &launcher->children, link) {
		int status = 0;
		if (waitpid(child->pid, &status, WNOHANG) == 0) {
			continue;
		}
		wl_list_remove(&child->link);
		if (child->on_exit) {
			child->on_exit(
				WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status), child->data);
		}
		int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
		if (child->command && (code == 126 || code == 127) &&
			clock_now() - child->started_at < FAILURE_TIME) {
			report_failure(launcher, child->command, code == 127 ? "not found" : "not executable");
		}
		child_destroy(child);
	}
	return 0;
}

// Each client buffer holds a descriptor, so we take all that we may. Programs get the usual limit
// back, as those that use select() need it.
static void set_file_limit(const struct launcher *launcher, bool ours) {
	struct rlimit limit = launcher->files;
	limit.rlim_cur = ours ? limit.rlim_max : limit.rlim_cur;
	setrlimit(RLIMIT_NOFILE, &limit);
}

struct launcher *launcher_create(struct wl_event_loop *loop) {
	struct launcher *launcher = xcalloc(1, sizeof(*launcher));
	wl_list_init(&launcher->children);
	getrlimit(RLIMIT_NOFILE, &launcher->files);
	set_file_limit(launcher, true);
	launcher->source = allocated(wl_event_loop_add_signal(loop, SIGCHLD, handle_sigchld, launcher));
	return launcher;
}

void launcher_destroy(struct launcher *launcher) {
	if (!launcher) {
		return;
	}
	struct child *child, *next;
	wl_list_for_each_safe(child, next, &launcher->children, link) {
		if (child->on_exit || child->tied) {
			kill(child->tied ? -child->pid : child->pid, SIGTERM);
		}
		child_destroy(child);
	}
	wl_event_source_remove(launcher->source);
	set_file_limit(launcher, false);
	free(launcher);
}

static bool spawn(struct launcher *launcher, char *const *argv, int input, exit_func on_exit,
	void *data, struct error *error) {
	// The signals that we block or ignore must work as usual in the child.
	sigset_t none, all;
	sigemptyset(&none);
	sigfillset(&all);
	posix_spawnattr_t attributes;
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes,
		POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | (on_exit ? 0 : POSIX_SPAWN_SETSID));
	posix_spawn_file_actions_t actions;
	posix_spawn_file_actions_init(&actions);
	if (input >= 0) {
		posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
	} else if (!on_exit) {
		posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
	}
	pid_t pid = 0;
	set_file_limit(launcher, false);
	int cause = posix_spawnp(&pid, argv[0], &actions, &attributes, argv, environ);
	set_file_limit(launcher, true);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);
	if (cause) {
		report_failure(launcher, argv[0], cause == ENOENT ? "not found" : strerror(cause));
		return fail(error, "cannot run %s: %s", argv[0], strerror(cause));
	}
	struct child *child = xcalloc(1, sizeof(*child));
	*child = (struct child){.pid = pid, .on_exit = on_exit, .data = data};
	wl_list_insert(&launcher->children, &child->link);
	return true;
}

bool launcher_run(struct launcher *launcher, char *const *argv, exit_func on_exit, void *data,
	struct error *error) {
	return spawn(launcher, argv, -1, on_exit, data, error);
}

bool launcher_run_fed(
	struct launcher *launcher, const char *command, int input, struct error *error) {
	char *const argv[] = {"/bin/sh", "-c", (char *)command, NULL};
	return spawn(launcher, argv, input, NULL, NULL, error);
}

bool launcher_run_shell(struct launcher *launcher, const char *command, struct error *error) {
	if (!launcher_run_fed(launcher, command, -1, error)) {
		return false;
	}
	struct child *newest = wl_container_of(launcher->children.next, newest, link);
	newest->command = xstrdup(command);
	newest->started_at = clock_now();
	return true;
}

bool launcher_run_tied(struct launcher *launcher, const char *command, struct error *error) {
	if (!launcher_run_shell(launcher, command, error)) {
		return false;
	}
	struct child *newest = wl_container_of(launcher->children.next, newest, link);
	newest->tied = true;
	return true;
}

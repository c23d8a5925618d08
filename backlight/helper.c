// A long-running program that sets a backlight for us.
#include "backlight/helper.h"

#include "util/alloc.h"
#include "util/clock.h"
#include "util/launcher.h"
#include "util/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <yyjson.h>

#define FIRST_DELAY_MS 100
// After this many failures in a row, only a change starts it again.
#define MAX_FAILURES 8
#define PROVEN_AFTER (10 * SECOND)

struct helper {
	struct wl_event_loop *loop;
	struct launcher *launcher;
	char *command;
	helper_health_func report;
	void *data;

	char *line; // the newest
	bool pending; // the program has not been sent it
	int fd; // its input, or -1 while it is not running
	struct wl_event_source *source, *timer;
	int64_t started_at;
	int failures;
};

static void close_input(struct helper *helper) {
	event_source_clear(&helper->source);
	if (helper->fd >= 0) {
		close(helper->fd);
	}
	helper->fd = -1;
}

static void give_up_for_now(struct helper *helper, const char *why) {
	close_input(helper);
	helper->failures = clock_now() - helper->started_at > PROVEN_AFTER ? 1 : helper->failures + 1;
	if (helper->failures < MAX_FAILURES) {
		wl_event_source_timer_update(helper->timer, FIRST_DELAY_MS << (helper->failures - 1));
	}
	helper->report(why, helper->data);
}

static void write_line(struct helper *helper) {
	if (helper->pending && write(helper->fd, helper->line, strlen(helper->line)) > 0) {
		helper->pending = false;
	}
}

// The pipe holds one page, and counts as writable only while it is empty.
static int handle_input(int fd, uint32_t mask, void *data) {
	struct helper *helper = data;
	if (mask & (WL_EVENT_ERROR | WL_EVENT_HANGUP)) {
		struct error error;
		error_set(&error, "the helper '%s' has ended", helper->command);
		give_up_for_now(helper, error.text);
	} else if (helper->pending) {
		write_line(helper);
	} else {
		wl_event_source_fd_update(helper->source, 0);
		helper->report("", helper->data);
	}
	return 0;
}

static int start(void *data) {
	struct helper *helper = data;
	helper->started_at = clock_now();
	struct error error;
	int ends[2];
	if (pipe2(ends, O_CLOEXEC) != 0) {
		error_set(&error, "cannot start the helper: %s", strerror(errno));
		give_up_for_now(helper, error.text);
		return 0;
	}
	helper->fd = ends[1];
	helper->pending = true;
	fcntl(helper->fd, F_SETFL, O_NONBLOCK);
	fcntl(helper->fd, F_SETPIPE_SZ, 1);
	helper->source =
		wl_event_loop_add_fd(helper->loop, helper->fd, WL_EVENT_WRITABLE, handle_input, helper);
	error_set(&error, "cannot start the helper: too many open files");
	bool ok =
		helper->source && launcher_run_fed(helper->launcher, helper->command, ends[0], &error);
	close(ends[0]);
	if (!ok) {
		give_up_for_now(helper, error.text);
	}
	return 0;
}

static char *make_line(const char *output, double level, const char *reason) {
	yyjson_mut_doc *doc = allocated(yyjson_mut_doc_new(NULL));
	yyjson_mut_val *root = yyjson_mut_obj(doc);
	yyjson_mut_obj_add_str(doc, root, "output", output);
	yyjson_mut_obj_add_real(doc, root, "level", round(level * 1e4) / 1e4);
	yyjson_mut_obj_add_str(doc, root, "reason", reason);
	char *line = allocated(yyjson_mut_val_write(
		root, YYJSON_WRITE_NEWLINE_AT_END | YYJSON_WRITE_ALLOW_INVALID_UNICODE, NULL));
	yyjson_mut_doc_free(doc);
	return line;
}

void helper_send(struct helper *helper, const char *output, double level, const char *reason) {
	char *line = make_line(output, level, reason);
	bool first = !helper->line, same = !first && strcmp(line, helper->line) == 0;
	free(helper->line);
	helper->line = line;
	if (same) {
		return;
	}
	helper->pending = true;
	if (helper->source) {
		wl_event_source_fd_update(helper->source, WL_EVENT_WRITABLE);
	} else if (first || helper->failures >= MAX_FAILURES) {
		wl_event_source_timer_update(helper->timer, 1); // the caller is not ready for a report
	}
}

struct helper *helper_create(struct wl_event_loop *loop, struct launcher *launcher,
	const char *command, helper_health_func report, void *data) {
	struct helper *helper = xcalloc(1, sizeof(*helper));
	*helper = (struct helper){loop, launcher, xstrdup(command), report, data, .fd = -1};
	helper->timer = allocated(wl_event_loop_add_timer(loop, start, helper));
	return helper;
}

void helper_destroy(struct helper *helper) {
	if (!helper) {
		return;
	}
	if (helper->source) {
		write_line(helper);
	}
	close_input(helper);
	event_source_clear(&helper->timer);
	free(helper->command);
	free(helper->line);
	free(helper);
}

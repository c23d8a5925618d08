// One output's backlight: the user's base, and the way from a ruling to the device.
#include "backlight/backlight.h"

#include "backlight/helper.h"
#include "backlight/level.h"
#include "backlight/state_file.h"
#include "backlight/writer.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>
#include <wlr/util/log.h>

#define SLOW_MS 100
#define RAMP_STEP_MS 16

static int changed(void *data) {
	struct backlight *backlight = data;
	wl_signal_emit_mutable(&backlight->events.change, NULL);
	return 0;
}

static void set_error(struct backlight *backlight, const char *text) {
	if (text[0] && strcmp(text, backlight->error.text) != 0) {
		wlr_log(WLR_ERROR, "Backlight: %s", text);
	}
	error_set(&backlight->error, "%s", text);
}

static void handle_helper_health(const char *error, void *data) {
	set_error(data, error);
	changed(data);
}

static int handle_slow_timer(void *data) {
	struct backlight *backlight = data;
	backlight->slow = true;
	if (backlight->route.kind == ROUTE_FOLDER) {
		struct error error;
		error_set(&error, "%s is slow: it takes more than %d ms to answer", backlight->route.target,
			SLOW_MS);
		set_error(backlight, error.text);
	}
	return changed(backlight);
}

static int handle_watch(int fd, uint32_t mask, void *data) {
	char events[4096];
	while (read(fd, events, sizeof(events)) > 0) {
	}
	backlight_notify(data);
	return changed(data);
}

// udev tells only of the backlight class. This also covers LEDs and ordinary folders.
static void watch_folder(struct backlight *backlight) {
	int fd = backlight->watch_fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (fd >= 0 &&
		inotify_add_watch(fd, backlight->route.target, IN_CLOSE_WRITE | IN_MOVED_TO) >= 0) {
		backlight->watch =
			wl_event_loop_add_fd(backlight->loop, fd, WL_EVENT_READABLE, handle_watch, backlight);
	}
}

static void stand_at(struct backlight *backlight, int raw) {
	backlight->attempted = raw;
	ramp_init(&backlight->ramp, raw, backlight->input.max);
}

static void adopt_probe(struct backlight *backlight, const struct job *job) {
	struct arbiter_input *input = &backlight->input;
	double chosen = (double)input->base / input->max;
	input->max = job->max;
	input->base = job->base == NO_RAW ? job->raw : job->base;
	backlight->kept = job->base;
	backlight->probed = true;
	if (backlight->base_chosen) {
		backlight_set_base(backlight, chosen);
	}
	backlight->base_chosen |= job->base != NO_RAW;
	if (backlight->route.kind == ROUTE_FOLDER) {
		stand_at(backlight, job->raw);
		watch_folder(backlight);
	} else {
		stand_at(backlight, input->base);
	}
}

// While the output is off, and until it has been written again, the device's level is not the
// user's: firmware or another session has had it.
static bool is_ours_to_read(const struct backlight *backlight) {
	return backlight->input.powered && backlight->attempted != NO_RAW;
}

static void handle_job_done(const struct job *job, void *data) {
	struct backlight *backlight = data;
	backlight->busy = false;
	wl_event_source_timer_update(backlight->slow_timer, 0);
	if (job->warning.text[0]) {
		wlr_log(WLR_ERROR, "Backlight: %s", job->warning.text);
	}
	if (job->outside != NO_RAW) {
		backlight->kept = NO_RAW - 1; // the job did not get as far as the state file
	}
	if (job->outside != NO_RAW && is_ours_to_read(backlight)) {
		backlight->input.base = job->outside;
		stand_at(backlight, job->outside);
		wl_signal_emit_mutable(&backlight->events.outside, NULL);
	} else if (job->ok && job->probe) {
		adopt_probe(backlight, job);
	} else if (!job->ok && !job->probe && backlight->attempted != NO_RAW) {
		// The rest of the ramp would fail too. Nothing is tried until another level is wanted.
		stand_at(backlight, backlight->ramp.target);
	}
	bool touched_device =
		backlight->route.kind == ROUTE_FOLDER && job->raw != NO_RAW && job->outside == NO_RAW;
	if (!job->ok || (touched_device && !backlight->slow)) {
		set_error(backlight, job->ok ? "" : job->error.text);
	}
	changed(backlight);
}

static void start_job(struct backlight *backlight, struct job job) {
	backlight->busy = true;
	backlight->slow = backlight->notified = false;
	wl_event_source_timer_update(backlight->slow_timer, SLOW_MS);
	writer_start(backlight->writer, &job);
}

// A folder tells its own level at the next start, so its base is kept only while it shows another.
static int base_to_keep(const struct backlight *backlight, int raw) {
	int base = backlight->input.base;
	bool needed = backlight->route.kind == ROUTE_FOLDER ? raw != base : backlight->base_chosen;
	return needed ? base : NO_RAW;
}

// While the writer is busy nothing queues up: the ruling after its job sends the newest level.
static void update_device(struct backlight *backlight) {
	if (!backlight->writer || backlight->busy) {
		return;
	}
	if (!backlight->probed) {
		if (backlight->notified) {
			start_job(backlight, (struct job){.probe = true});
		}
		return;
	}
	bool writes = backlight->route.kind == ROUTE_FOLDER && backlight->input.powered &&
		backlight->current != backlight->attempted;
	struct job job = {
		.check = is_ours_to_read(backlight),
		.raw = writes ? backlight->current : NO_RAW,
		.base = base_to_keep(backlight, writes ? backlight->current : backlight->attempted),
	};
	if (writes || job.base != backlight->kept || (backlight->notified && job.check)) {
		backlight->attempted = writes ? job.raw : backlight->attempted;
		backlight->kept = job.base;
		start_job(backlight, job);
	}
}

static void tell_helper(struct backlight *backlight, int raw, enum level_reason reason) {
	if (backlight->helper && backlight->probed) {
		helper_send(backlight->helper, backlight->output, (double)raw / backlight->input.max,
			level_reason_name(reason));
	}
}

// A helper gets each change in one step, as its panel may take long over each.
static int64_t ramp_duration(const struct backlight *backlight, enum level_reason before) {
	bool ramps = backlight->probed &&
		(backlight->route.kind == ROUTE_FOLDER || backlight->route.kind == ROUTE_SOFTWARE);
	bool by_key = before == LEVEL_MANUAL && backlight->ruling.reason == LEVEL_MANUAL;
	int64_t duration = by_key ? backlight->key_ramp : backlight->override_ramp;
	return ramps ? duration : 0;
}

void backlight_rule(struct backlight *backlight, struct override *overrides, size_t count) {
	struct ruling before = backlight->ruling, *ruling = &backlight->ruling;
	*ruling = arbiter_rule(&backlight->input, overrides, count);
	int64_t now = clock_now();
	if (before.reason == LEVEL_OFF || ruling->reason == LEVEL_OFF) {
		ramp_init(&backlight->ramp, ruling->raw, backlight->input.max);
	} else {
		ramp_aim(&backlight->ramp, ruling->raw, ruling->ceiling, now,
			ramp_duration(backlight, before.reason));
	}
	if (before.reason == LEVEL_OFF && ruling->reason != LEVEL_OFF && backlight->probed) {
		backlight->attempted = NO_RAW;
	}
	backlight->notified |= !backlight->probed && ruling->raw != before.raw;
	backlight->current = ramp_raw(&backlight->ramp, now);
	wl_event_source_timer_update(
		backlight->ramp_timer, backlight->current == ruling->raw ? 0 : RAMP_STEP_MS);
	tell_helper(backlight, ruling->raw, ruling->reason);
	update_device(backlight);
}

struct backlight *backlight_create(struct wl_event_loop *loop, struct launcher *launcher,
	const char *output, const struct route *route) {
	struct backlight *backlight = xcalloc(1, sizeof(*backlight));
	*backlight = (struct backlight){
		.route.kind = route->kind,
		.input = {.max = NOMINAL_MAX, .base = NOMINAL_MAX, .limit = 1},
		.current = NOMINAL_MAX,
		.output = xstrdup(output),
		.loop = loop,
		.slow_timer = allocated(wl_event_loop_add_timer(loop, handle_slow_timer, backlight)),
		.ramp_timer = allocated(wl_event_loop_add_timer(loop, changed, backlight)),
		.watch_fd = -1,
	};
	replace_string(&backlight->route.target, route->target);
	wl_signal_init(&backlight->events.change);
	wl_signal_init(&backlight->events.outside);
	backlight->ruling = arbiter_rule(&backlight->input, NULL, 0);
	stand_at(backlight, NOMINAL_MAX);
	if (route->kind == ROUTE_HELPER) {
		backlight->helper =
			helper_create(loop, launcher, route->target, handle_helper_health, backlight);
	}
	if (route->kind != ROUTE_NONE) {
		const char *folder = route->kind == ROUTE_FOLDER ? route->target : NULL;
		char *state_path = state_file_path(folder ? folder : output);
		backlight->writer = writer_create(
			loop, device_create(folder, state_path), handle_job_done, backlight, &backlight->error);
		free(state_path);
	}
	backlight->notified = true;
	update_device(backlight);
	return backlight;
}

void backlight_destroy(struct backlight *backlight, bool wait) {
	if (!backlight) {
		return;
	}
	int base = backlight->input.base;
	bool moved = backlight->route.kind == ROUTE_FOLDER && backlight->attempted != base;
	struct job restore = {.raw = moved ? base : NO_RAW, .base = base_to_keep(backlight, base)};
	writer_destroy(backlight->writer, backlight->probed ? &restore : NULL, wait);
	tell_helper(backlight, base, LEVEL_MANUAL);
	helper_destroy(backlight->helper);
	event_source_clear(&backlight->slow_timer);
	event_source_clear(&backlight->ramp_timer);
	event_source_clear(&backlight->watch);
	if (backlight->watch_fd >= 0) {
		close(backlight->watch_fd);
	}
	free(backlight->route.target);
	free(backlight->output);
	free(backlight);
}

void backlight_set_base(struct backlight *backlight, double level) {
	struct arbiter_input *input = &backlight->input;
	input->base = max_int(level_to_raw(level, input->max), level_floor(input->floor, input->max));
	backlight->base_chosen = true;
}

void backlight_step_base(struct backlight *backlight, double perceived_amount) {
	struct arbiter_input *input = &backlight->input;
	input->base = level_step(
		input->base, perceived_amount, level_floor(input->floor, input->max), input->max);
	backlight->base_chosen = true;
}

void backlight_notify(struct backlight *backlight) {
	backlight->notified = true;
}

bool backlight_knows_level(const struct backlight *backlight) {
	return backlight->probed || backlight->error.text[0] || backlight_is_settled(backlight);
}

bool backlight_is_settled(const struct backlight *backlight) {
	return !backlight->busy || backlight->slow;
}

// One output's backlight: the user's base, and the way from a ruling to the device.
#include "backlight/backlight.h"

#include "backlight/folder_watch.h"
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

static void handle_written(void *data) {
	struct backlight *backlight = data;
	backlight->notified = backlight->written = true;
	changed(backlight);
}

static void stand_at(struct backlight *backlight, int raw) {
	backlight->attempted = raw;
	ramp_init(&backlight->ramp, raw, backlight->input.max, backlight->input.scale);
}

static void adopt_probe(struct backlight *backlight, const struct job *job) {
	struct arbiter_input *input = &backlight->input;
	double chosen = (double)input->base / input->max;
	input->max = job->max;
	input->scale = job->scale;
	backlight->automatic.curve = job->curve;
	input->base = job->base == NO_RAW ? job->raw : job->base;
	backlight->kept = job->base;
	backlight->probed = true;
	if (backlight->base_chosen) {
		backlight_set_base(backlight, chosen);
	}
	backlight->base_chosen |= job->base != NO_RAW;
	if (backlight->route.kind == ROUTE_FOLDER) {
		stand_at(backlight, job->raw);
		backlight->watch = folder_watch_create(
			backlight->loop, backlight->route.target, handle_written, backlight);
	} else {
		stand_at(backlight, input->base);
	}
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
	if (job->outside != NO_RAW && !backlight->was_away) {
		base_adopt(&backlight->automatic, &backlight->input, job->outside);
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
	backlight->slow = backlight->notified = backlight->written = false;
	wl_event_source_timer_update(backlight->slow_timer, SLOW_MS);
	writer_start(backlight->writer, &job);
}

// A folder tells its own level at the next start, so its base is kept only while it shows another.
static int base_to_keep(const struct backlight *backlight, int raw) {
	int base = backlight->input.base;
	bool needed = backlight->route.kind == ROUTE_FOLDER ? raw != base : backlight->base_chosen;
	return needed ? base : NO_RAW;
}

// The curve if it is to be saved, or else one with no bends.
static struct ambient_curve take_bent_curve(struct backlight *backlight) {
	bool bent = backlight->automatic.bent;
	backlight->automatic.bent = false;
	return bent ? backlight->automatic.curve : (struct ambient_curve){0};
}

// A driver may move the level as it turns the panel off or on, so until the next write only a
// change that was announced counts.
static bool is_ours_to_read(const struct backlight *backlight) {
	bool lit = backlight->input.powered && backlight->attempted != NO_RAW;
	return !backlight->was_away && (lit || backlight->notified);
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
	bool is_folder = backlight->route.kind == ROUTE_FOLDER;
	bool writes =
		is_folder && backlight->input.powered && backlight->current != backlight->attempted;
	bool returns = backlight->was_away && !backlight->away;
	if ((returns || backlight->attempted == NO_RAW) && folder_watch_take(backlight->watch)) {
		backlight->notified = backlight->written = true;
	}
	struct job job = {
		.check = is_ours_to_read(backlight),
		.written = backlight->written,
		.disregard = is_folder && returns && !writes,
		.curve = take_bent_curve(backlight),
		.raw = writes ? backlight->current : NO_RAW,
		.base = base_to_keep(backlight, writes ? backlight->current : backlight->attempted),
	};
	backlight->was_away = backlight->away;
	if (writes || job.disregard || job.curve.count || job.base != backlight->kept ||
		(backlight->notified && job.check)) {
		backlight->attempted = writes ? job.raw : backlight->attempted;
		backlight->kept = job.base;
		start_job(backlight, job);
	}
}

static void tell_helper(struct backlight *backlight, int raw, enum level_reason reason) {
	if (backlight->helper && backlight->probed) {
		helper_send(backlight->helper, backlight->output, (double)raw / backlight->input.max,
			level_reason_name(level_reason_v1(reason)));
	}
}

// A helper gets each change in one step, as its panel may take long over each.
static int64_t ramp_duration(const struct backlight *backlight, enum level_reason before) {
	bool ramps = backlight->probed &&
		(backlight->route.kind == ROUTE_FOLDER || backlight->route.kind == ROUTE_SOFTWARE);
	if (!ramps) {
		return 0;
	}
	bool of_base = level_reason_v1(before) == LEVEL_MANUAL &&
		level_reason_v1(backlight->ruling.reason) == LEVEL_MANUAL;
	if (of_base && backlight->by_light) {
		return backlight->ruling.raw > backlight->current ? backlight->rise_ramp
														  : backlight->fall_ramp;
	}
	return of_base || before == LEVEL_DIM ? backlight->key_ramp : backlight->override_ramp;
}

void backlight_rule(struct backlight *backlight, struct override *overrides, size_t count) {
	struct ruling before = backlight->ruling, *ruling = &backlight->ruling;
	*ruling = arbiter_rule(&backlight->input, overrides, count);
	int64_t now = clock_now();
	if (before.reason == LEVEL_OFF || ruling->reason == LEVEL_OFF) {
		ramp_init(&backlight->ramp, ruling->raw, backlight->input.max, backlight->input.scale);
	} else {
		ramp_aim(&backlight->ramp, ruling->raw, ruling->ceiling, now,
			ramp_duration(backlight, before.reason));
	}
	backlight->following = ruling->reason == LEVEL_AUTO &&
		level_reason_v1(before.reason) == LEVEL_MANUAL &&
		(backlight->by_light || (backlight->following && ruling->raw == before.raw));
	backlight->by_light = false;
	backlight->was_away |= backlight->away;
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
		.input = {.max = NOMINAL_MAX, .base = NOMINAL_MAX, .limit = 1, .dim = 1},
		.current = NOMINAL_MAX,
		.output = xstrdup(output),
		.loop = loop,
		.slow_timer = allocated(wl_event_loop_add_timer(loop, handle_slow_timer, backlight)),
		.ramp_timer = allocated(wl_event_loop_add_timer(loop, changed, backlight)),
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
	struct job restore = {
		.raw = moved ? base : NO_RAW,
		.base = base_to_keep(backlight, base),
		.curve = take_bent_curve(backlight),
	};
	writer_destroy(backlight->writer, backlight->probed ? &restore : NULL, wait);
	tell_helper(backlight, base, LEVEL_MANUAL);
	helper_destroy(backlight->helper);
	event_source_clear(&backlight->slow_timer);
	event_source_clear(&backlight->ramp_timer);
	folder_watch_destroy(backlight->watch);
	free(backlight->route.target);
	free(backlight->output);
	free(backlight);
}

void backlight_set_base(struct backlight *backlight, double level) {
	struct arbiter_input *input = &backlight->input;
	base_choose(&backlight->automatic, input,
		max_int(level_to_raw(level, input->max), level_floor(input->floor, input->max)));
	backlight->base_chosen = true;
}

int backlight_step(const struct backlight *backlight, int raw, double perceived_amount) {
	const struct arbiter_input *input = &backlight->input;
	return level_step(
		raw, perceived_amount, level_floor(input->floor, input->max), input->max, input->scale);
}

void backlight_step_base(struct backlight *backlight, double perceived_amount) {
	// In a slow ramp towards what the light calls for, the user answers what the panel shows.
	int from = backlight->following ? backlight->current : arbiter_base(&backlight->input);
	base_choose(&backlight->automatic, &backlight->input,
		backlight_step(backlight, from, perceived_amount));
	backlight->base_chosen = true;
}

void backlight_follow_light(struct backlight *backlight, const struct light_reading *reading) {
	if (backlight->probed) {
		backlight->by_light |= base_follow_light(&backlight->automatic, &backlight->input, reading);
	}
}

void backlight_notify(struct backlight *backlight, bool announced) {
	backlight->notified |= announced || backlight->input.powered || !backlight->probed;
}

bool backlight_knows_level(const struct backlight *backlight) {
	return backlight->probed || backlight->error.text[0] || backlight_is_settled(backlight);
}

bool backlight_is_settled(const struct backlight *backlight) {
	return !backlight->busy || backlight->slow;
}

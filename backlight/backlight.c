#include "backlight/backlight.h"

#include "backlight/level.h"
#include "backlight/writer.h"
#include "util/alloc.h"
#include "util/number.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/util/log.h>

#define SLOW_MS 100
#define MAX_WITHOUT_DEVICE 10000

static void set_error(struct backlight *backlight, const char *text) {
	if (text[0] && strcmp(text, backlight->error.text) != 0) {
		wlr_log(WLR_ERROR, "Backlight: %s", text);
	}
	error_set(&backlight->error, "%s", text);
}

static void start_job(struct backlight *backlight, struct job job) {
	backlight->busy = true;
	backlight->slow = false;
	wl_event_source_timer_update(backlight->slow_timer, SLOW_MS);
	writer_start(backlight->writer, &job);
}

static int handle_slow_timer(void *data) {
	struct backlight *backlight = data;
	struct error error;
	error_set(&error, "%s is slow: it takes more than %d ms to answer", backlight->device, SLOW_MS);
	backlight->slow = true;
	set_error(backlight, error.text);
	wl_signal_emit_mutable(&backlight->events.change, NULL);
	return 0;
}

static void adopt_reading(struct backlight *backlight, const struct job *job) {
	struct arbiter_input *input = &backlight->input;
	double chosen = (double)input->base / input->max;
	input->max = job->max;
	input->base = backlight->attempted = job->raw;
	backlight->probed = true;
	if (backlight->base_chosen) {
		backlight_set_base(backlight, chosen);
	}
}

static void handle_job_done(const struct job *job, void *data) {
	struct backlight *backlight = data;
	backlight->busy = false;
	wl_event_source_timer_update(backlight->slow_timer, 0);
	if (job->ok && !job->write) {
		adopt_reading(backlight, job);
	}
	if (!job->ok || !backlight->slow) {
		set_error(backlight, job->ok ? "" : job->error.text);
	}
	wl_signal_emit_mutable(&backlight->events.change, NULL);
}

struct backlight *backlight_create(struct wl_event_loop *loop, const char *device) {
	struct backlight *backlight = xcalloc(1, sizeof(*backlight));
	wl_signal_init(&backlight->events.change);
	backlight->input =
		(struct arbiter_input){.max = MAX_WITHOUT_DEVICE, .base = MAX_WITHOUT_DEVICE, .limit = 1};
	backlight->attempted = backlight->input.base;
	backlight->ruling = arbiter_rule(&backlight->input, NULL, 0);
	if (device) {
		backlight->device = xstrdup(device);
		backlight->slow_timer =
			allocated(wl_event_loop_add_timer(loop, handle_slow_timer, backlight));
		backlight->writer =
			writer_create(loop, device, handle_job_done, backlight, &backlight->error);
	}
	if (backlight->writer) {
		start_job(backlight, (struct job){.write = false});
	}
	return backlight;
}

void backlight_destroy(struct backlight *backlight) {
	if (!backlight) {
		return;
	}
	struct job restore = {.write = true, .raw = backlight->input.base};
	bool moved = backlight->probed && backlight->attempted != restore.raw;
	writer_destroy(backlight->writer, moved ? &restore : NULL);
	if (backlight->slow_timer) {
		wl_event_source_remove(backlight->slow_timer);
	}
	free(backlight->device);
	free(backlight);
}

void backlight_rule(struct backlight *backlight, struct bid *bids, size_t count) {
	bool was_off = backlight->ruling.reason == LEVEL_OFF;
	backlight->ruling = arbiter_rule(&backlight->input, bids, count);
	if (!backlight->input.powered) {
		return;
	}
	if (was_off && backlight->probed) {
		backlight->attempted = -1; // firmware may have reset the level meanwhile
	}
	// A failed job is not repeated until another level is wanted. While the writer is busy nothing
	// queues up: the ruling after its job sends the newest level.
	int raw = backlight->ruling.raw;
	if (backlight->writer && !backlight->busy && raw != backlight->attempted) {
		backlight->attempted = raw;
		start_job(backlight, (struct job){.write = backlight->probed, .raw = raw});
	}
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

bool backlight_is_settled(const struct backlight *backlight) {
	return !backlight->busy || backlight->slow;
}

// Decides when an output composes.
#include "compositor/timing/frame_scheduler.h"

#include "compositor/composition/surface_content.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <wlr/backend/drm.h>
#include <wlr/backend/wayland.h>
#include <wlr/backend/x11.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/log.h>

// For what is not timed: the kernel's scheduler, on DRM the commit, and the GPU until a fence has
// told of it.
#define VIRTUAL_MARGIN MILLISECOND
#define DRM_MARGIN (2 * MILLISECOND)
#define UNTIMED_DRM_MARGIN (4 * MILLISECOND)

#define RETRY_DELAY (50 * MILLISECOND)
#define MAX_RETRIES 20

static bool can_compose(const struct frame_scheduler *scheduler) {
	return scheduler->output->enabled && scheduler->composer.display &&
		scheduler->timing->session_active;
}

// When the frame that has just been made must be planned again. 0 for never.
static int64_t next_wake(const struct frame_scheduler *scheduler, int64_t now) {
	if (scheduler->failures) {
		return scheduler->failures <= MAX_RETRIES ? now + RETRY_DELAY : 0;
	}
	return plane_inhibit_next_change(
		&scheduler->inhibit, scheduler->timing, &scheduler->composer, now);
}

// A timer that is due too early is left to run: setting it for every frame would cost more.
static void set_timer(struct frame_scheduler *scheduler, int64_t when, int64_t now) {
	if (when == scheduler->wake_at || (when && scheduler->wake_at && when > scheduler->wake_at)) {
		return;
	}
	scheduler->wake_at = when;
	int64_t delay = when > now ? (when - now) / MILLISECOND + 1 : 1;
	wl_event_source_timer_update(scheduler->timer, when ? (int)delay : 0);
}

static bool present(
	struct frame_scheduler *scheduler, enum reason inhibit, bool blocking, int64_t now) {
	plane_inhibit_note_frame(&scheduler->inhibit, &scheduler->composer, inhibit, now);
	scheduler->presented_at = now;
	scheduler->composer.busy.threshold = scheduler->timing->busy_rate;
	bool ok = composer_present(&scheduler->composer, inhibit, blocking);
	if (!ok && scheduler->failures == 0 && !scheduler->composer.display->revoked) {
		wlr_log(WLR_ERROR, "%s: cannot present a frame", scheduler->output->name);
	}
	scheduler->failures = ok ? 0 : scheduler->failures + (scheduler->failures <= MAX_RETRIES);
	scheduler->forced |= !ok || scheduler->composer.gamma.pending;
	scheduler->dirty |= ok && scheduler->forced;
	return ok;
}

static enum reason find_inhibit(const struct frame_scheduler *scheduler, int64_t now) {
	return plane_inhibit_find(&scheduler->inhibit, scheduler->timing, &scheduler->composer, now);
}

// The copy to an output on a second GPU comes after the fence, so there the guess stays.
static void start_gpu_clock(struct frame_scheduler *scheduler, int64_t begun) {
	const struct composer *composer = &scheduler->composer;
	const struct frame_cost *cost = &composer->stats.last;
	if (wlr_output_is_drm(scheduler->output) &&
		!wlr_drm_backend_get_parent(scheduler->output->backend)) {
		gpu_clock_start(&scheduler->gpu_clock, composer->target.front,
			cost->work.shaded_pixels ? cost->work.shaded_pixels : cost->client_pixels, begun);
	}
}

// A GPU that never seems to take any time may just put no fences on its buffers.
static void stop_gpu_clock(struct frame_scheduler *scheduler) {
	struct composer *composer = &scheduler->composer;
	int64_t duration = gpu_clock_stop(&scheduler->gpu_clock);
	if (duration > 0) {
		composer->stats.gpu_time = duration;
	}
	if (duration >= 0 && (composer->stats.gpu_time || !composer->target.renderer->on_gpu)) {
		deadline_note_gpu(&scheduler->deadline, duration, DRM_MARGIN);
	}
}

static void compose(struct frame_scheduler *scheduler, bool flatten) {
	holdback_release(&scheduler->holdback, &scheduler->composer);
	struct layer_list *list = &scheduler->composer.list;
	int64_t now = clock_now();
	bool forced = scheduler->forced || flatten;
	scheduler->dirty = scheduler->forced = false;
	scheduler->mark = scheduler->timing->mark;
	if (forced) {
		single_surface_cancel(&scheduler->composer.single);
	}
	composer_read_scene(&scheduler->composer, scheduler->timing->scene, scheduler->x, scheduler->y);
	bool changed = list->restacked || list->moved || list->damaged;
	if (changed) {
		scheduler->inhibit.changed_at = now;
	}
	enum reason inhibit = flatten ? REASON_DISABLED : find_inhibit(scheduler, now);
	bool presented = false;
	if (changed || forced || list->committed || scheduler->output->needs_frame ||
		inhibit != scheduler->inhibit.last) {
		presented = present(scheduler, inhibit, flatten, now);
		deadline_note_frame(&scheduler->deadline, clock_now() - now);
	}
	if (presented) {
		holdback_note_frame(&scheduler->holdback, &scheduler->composer, now);
		start_gpu_clock(scheduler, now);
	}
	if (!scheduler->holdback.held) {
		holdback_release_buffer(&scheduler->holdback);
	}
	scheduler->aimed_at = presented && !flatten ? scheduler->aimed_at : 0;
	// After a single capture, go straight back to planes.
	scheduler->dirty |=
		presented && inhibit == REASON_CAPTURE && find_inhibit(scheduler, now) != inhibit;
	set_timer(scheduler, next_wake(scheduler, now), now);
	wl_signal_emit_mutable(&scheduler->events.composed, &presented);
	composer_end_frame(&scheduler->composer);
}

static bool is_due(const struct frame_scheduler *scheduler) {
	return scheduler->dirty && can_compose(scheduler) && !scheduler->output->frame_pending;
}

static void handle_latch(void *data) {
	struct frame_scheduler *scheduler = data;
	if (is_due(scheduler)) {
		compose(scheduler, false);
	}
}

// A host desktop has a deadline of its own, and with adaptive sync the vblank waits for us.
static bool may_wait(const struct frame_scheduler *scheduler) {
	return scheduler->timing->late && !wlr_output_is_wl(scheduler->output) &&
		!wlr_output_is_x11(scheduler->output) &&
		scheduler->output->adaptive_sync_status != WLR_OUTPUT_ADAPTIVE_SYNC_ENABLED;
}

static void handle_idle(void *data) {
	struct frame_scheduler *scheduler = data;
	scheduler->idle = NULL;
	if (!is_due(scheduler)) {
		return;
	}
	int64_t now = clock_now();
	int64_t start = now;
	if (may_wait(scheduler) &&
		holdback_completes_frame(&scheduler->holdback, &scheduler->composer)) {
		scheduler->aimed_at = deadline_soonest(&scheduler->deadline, now);
	} else if (may_wait(scheduler)) {
		start = deadline_start(&scheduler->deadline, now, &scheduler->aimed_at);
	}
	if (start <= now || !alarm_set(&scheduler->latch, start)) {
		compose(scheduler, false);
	}
}

static void wake(struct frame_scheduler *scheduler) {
	if (!scheduler->idle && !scheduler->latch.set && !scheduler->output->frame_pending) {
		scheduler->idle = allocated(
			wl_event_loop_add_idle(scheduler->output->event_loop, handle_idle, scheduler));
	}
}

void scheduler_schedule(struct frame_scheduler *scheduler) {
	scheduler->dirty = true;
	single_surface_cancel(&scheduler->composer.single);
	wake(scheduler);
}

void scheduler_note_commit(struct frame_scheduler *scheduler, const struct content *content) {
	bool first = !scheduler->dirty;
	scheduler_schedule(scheduler);
	if (!first || !content) {
		return;
	}
	single_surface_note_commit(&scheduler->composer.single, &scheduler->composer.list, content);
	holdback_note_commit(&scheduler->holdback, &scheduler->composer,
		may_wait(scheduler) ? scheduler->deadline.period / 2 : 0,
		can_compose(scheduler) ? content->replaced : NULL);
}

void scheduler_redo(struct frame_scheduler *scheduler) {
	scheduler->forced = true;
	scheduler_schedule(scheduler);
}

void scheduler_force(struct frame_scheduler *scheduler) {
	scheduler->inhibit.changed_at = clock_now();
	scheduler_redo(scheduler);
}

void scheduler_flatten(struct frame_scheduler *scheduler) {
	if (can_compose(scheduler) && scheduler->composer.planes.lit > 1) {
		compose(scheduler, true);
	}
	holdback_release_buffer(&scheduler->holdback);
	composer_release_planes(&scheduler->composer);
	scheduler_force(scheduler);
}

void scheduler_present_now(struct frame_scheduler *scheduler) {
	if (can_compose(scheduler)) {
		compose(scheduler, true);
	}
	scheduler_force(scheduler);
}

bool scheduler_has_caught_up(const struct frame_scheduler *scheduler, uint64_t mark) {
	return !scheduler->dirty || scheduler->mark >= mark || !can_compose(scheduler);
}

bool scheduler_has_shown(const struct frame_scheduler *scheduler, uint64_t mark) {
	return scheduler->shown_mark >= mark || !can_compose(scheduler);
}

static int handle_timer(void *data) {
	struct frame_scheduler *scheduler = data;
	scheduler->wake_at = 0;
	scheduler_schedule(scheduler);
	return 0;
}

// Composing from an idle callback lets in the commits that arrived together with the vblank.
static void handle_frame(struct wl_listener *listener, void *data) {
	struct frame_scheduler *scheduler = wl_container_of(listener, scheduler, frame);
	scheduler->shown_mark = scheduler->failures ? scheduler->shown_mark : scheduler->mark;
	wl_signal_emit_mutable(&scheduler->events.vblank, NULL);
	holdback_release(&scheduler->holdback, &scheduler->composer);
	if (scheduler->output->needs_frame) {
		scheduler_schedule(scheduler);
	} else if (scheduler->dirty) {
		wake(scheduler);
	}
}

static void handle_needs_frame(struct wl_listener *listener, void *data) {
	struct frame_scheduler *scheduler = wl_container_of(listener, scheduler, needs_frame);
	scheduler_schedule(scheduler);
}

// wlroots says this when a cursor that we have to draw moves or changes.
static void handle_damage(struct wl_listener *listener, void *data) {
	struct frame_scheduler *scheduler = wl_container_of(listener, scheduler, damage);
	if (scheduler->composer.list.cursor) {
		scheduler->composer.list.cursor->changed = true;
	}
	scheduler_schedule(scheduler);
}

static void handle_present(struct wl_listener *listener, void *data) {
	struct frame_scheduler *scheduler = wl_container_of(listener, scheduler, present);
	const struct wlr_output_event_present *event = data;
	if (event->presented && event->refresh > 0 && scheduler->presented_at &&
		event->commit_seq == scheduler->output->commit_seq) {
		stop_gpu_clock(scheduler);
		int64_t when = clock_from_timespec(event->when);
		// With no aim, the frame was meant for the first vblank after it was begun.
		int64_t delay = scheduler->aimed_at ? when - scheduler->aimed_at + event->refresh / 2
											: when - scheduler->presented_at;
		int64_t missed = delay > 0 ? delay / event->refresh : 0;
		scheduler->composer.stats.missed_vblanks += missed;
		deadline_note_vblank(
			&scheduler->deadline, when, event->refresh, missed && scheduler->aimed_at);
		scheduler->aimed_at = 0;
		scheduler->presented_at = 0;
	}
}

void scheduler_init(struct frame_scheduler *scheduler, struct wlr_output *output,
	const struct timing_state *timing) {
	*scheduler = (struct frame_scheduler){.output = output, .timing = timing};
	composer_init(&scheduler->composer, output);
	gpu_clock_init(&scheduler->gpu_clock);
	deadline_init(
		&scheduler->deadline, wlr_output_is_drm(output) ? UNTIMED_DRM_MARGIN : VIRTUAL_MARGIN);
	alarm_init(&scheduler->latch, output->event_loop, handle_latch, scheduler);
	wl_signal_init(&scheduler->events.composed);
	wl_signal_init(&scheduler->events.vblank);
	scheduler->timer =
		allocated(wl_event_loop_add_timer(output->event_loop, handle_timer, scheduler));
	listener_add(&scheduler->frame, &output->events.frame, handle_frame);
	listener_add(&scheduler->needs_frame, &output->events.needs_frame, handle_needs_frame);
	listener_add(&scheduler->damage, &output->events.damage, handle_damage);
	listener_add(&scheduler->present, &output->events.present, handle_present);
}

void scheduler_finish(struct frame_scheduler *scheduler) {
	listener_remove(&scheduler->frame);
	listener_remove(&scheduler->needs_frame);
	listener_remove(&scheduler->damage);
	listener_remove(&scheduler->present);
	event_source_clear(&scheduler->idle);
	event_source_clear(&scheduler->timer);
	gpu_clock_finish(&scheduler->gpu_clock);
	alarm_finish(&scheduler->latch);
	holdback_release_buffer(&scheduler->holdback);
	composer_finish(&scheduler->composer);
}

#include "compositor/output/pacer.h"

#include "compositor/composition/content.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <wlr/backend/drm.h>
#include <wlr/backend/wayland.h>
#include <wlr/backend/x11.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/log.h>

// For what our own clock does not see: the scheduler, and on DRM the GPU and the kernel's commit.
#define VIRTUAL_MARGIN MILLISECOND
#define DRM_MARGIN (4 * MILLISECOND)

#define RETRY_DELAY (50 * MILLISECOND)
#define MAX_RETRIES 20

static bool can_compose(const struct pacer *pacer) {
	return pacer->output->enabled && pacer->composer.display && pacer->pacing->session_active;
}

// When the frame that has just been made will need another look. 0 for never.
static int64_t next_wake(const struct pacer *pacer, int64_t now) {
	if (pacer->failures) {
		return pacer->failures <= MAX_RETRIES ? now + RETRY_DELAY : 0;
	}
	return blanket_next_change(&pacer->blanket, pacer->pacing, &pacer->composer, now);
}

// A timer that is due too early is left to run: setting it for every frame would cost more.
static void set_timer(struct pacer *pacer, int64_t when, int64_t now) {
	if (when == pacer->wake_at || (when && pacer->wake_at && when > pacer->wake_at)) {
		return;
	}
	pacer->wake_at = when;
	int64_t delay = when > now ? (when - now) / MILLISECOND + 1 : 1;
	wl_event_source_timer_update(pacer->timer, when ? (int)delay : 0);
}

static bool present(struct pacer *pacer, enum reason blanket, bool blocking, int64_t now) {
	blanket_note_frame(&pacer->blanket, &pacer->composer, blanket, now);
	pacer->presented_at = now;
	bool ok = composer_present(&pacer->composer, blanket, blocking);
	if (!ok && pacer->failures == 0 && !pacer->composer.display->revoked) {
		wlr_log(WLR_ERROR, "%s: cannot present a frame", pacer->output->name);
	}
	pacer->failures = ok ? 0 : pacer->failures + (pacer->failures <= MAX_RETRIES);
	pacer->forced |= !ok || pacer->composer.gamma.pending;
	pacer->dirty |= ok && pacer->forced;
	return ok;
}

static enum reason find_blanket(const struct pacer *pacer, int64_t now) {
	return blanket_find(&pacer->blanket, pacer->pacing, &pacer->composer, now);
}

static void compose(struct pacer *pacer, bool flatten) {
	soloist_release(&pacer->soloist, &pacer->composer);
	struct layer_list *list = &pacer->composer.list;
	int64_t now = clock_now();
	bool forced = pacer->forced || flatten;
	pacer->dirty = pacer->forced = false;
	pacer->mark = pacer->pacing->mark;
	if (forced) {
		single_surface_cancel(&pacer->composer.single);
	}
	composer_read_scene(&pacer->composer, pacer->pacing->scene, pacer->x, pacer->y);
	bool changed = list->restacked || list->moved || list->damaged;
	if (changed) {
		pacer->blanket.changed_at = now;
	}
	enum reason blanket = flatten ? REASON_DISABLED : find_blanket(pacer, now);
	bool presented = false;
	if (changed || forced || list->committed || pacer->output->needs_frame ||
		blanket != pacer->blanket.last) {
		presented = present(pacer, blanket, flatten, now);
		deadline_note_frame(&pacer->deadline, clock_now() - now);
	}
	if (presented) {
		soloist_note_frame(&pacer->soloist, &pacer->composer, now);
	}
	if (!pacer->soloist.held) {
		soloist_release_buffer(&pacer->soloist);
	}
	pacer->aimed_at = presented && !flatten ? pacer->aimed_at : 0;
	// After a single capture, go straight back to planes.
	pacer->dirty |= presented && blanket == REASON_CAPTURE && find_blanket(pacer, now) != blanket;
	set_timer(pacer, next_wake(pacer, now), now);
	wl_signal_emit_mutable(&pacer->events.composed, &presented);
	composer_end_frame(&pacer->composer);
}

static bool is_due(const struct pacer *pacer) {
	return pacer->dirty && can_compose(pacer) && !pacer->output->frame_pending;
}

static void handle_latch(void *data) {
	struct pacer *pacer = data;
	if (is_due(pacer)) {
		compose(pacer, false);
	}
}

// A host desktop has a deadline of its own, and with adaptive sync the vblank waits for us.
static bool may_wait(const struct pacer *pacer) {
	return pacer->pacing->late && !wlr_output_is_wl(pacer->output) &&
		!wlr_output_is_x11(pacer->output) &&
		pacer->output->adaptive_sync_status != WLR_OUTPUT_ADAPTIVE_SYNC_ENABLED;
}

static void handle_idle(void *data) {
	struct pacer *pacer = data;
	pacer->idle = NULL;
	if (!is_due(pacer)) {
		return;
	}
	int64_t now = clock_now();
	int64_t start = now;
	if (may_wait(pacer) && soloist_completes_frame(&pacer->soloist, &pacer->composer)) {
		pacer->aimed_at = deadline_soonest(&pacer->deadline, now);
	} else if (may_wait(pacer)) {
		start = deadline_start(&pacer->deadline, now, &pacer->aimed_at);
	}
	if (start <= now || !alarm_set(&pacer->latch, start)) {
		compose(pacer, false);
	}
}

static void wake(struct pacer *pacer) {
	if (!pacer->idle && !pacer->latch.set && !pacer->output->frame_pending) {
		pacer->idle =
			allocated(wl_event_loop_add_idle(pacer->output->event_loop, handle_idle, pacer));
	}
}

void pacer_schedule(struct pacer *pacer) {
	pacer->dirty = true;
	single_surface_cancel(&pacer->composer.single);
	wake(pacer);
}

void pacer_note_commit(struct pacer *pacer, const struct content *content) {
	bool first = !pacer->dirty;
	pacer_schedule(pacer);
	if (!first || !content) {
		return;
	}
	single_surface_note_commit(&pacer->composer.single, &pacer->composer.list, content);
	soloist_note_commit(&pacer->soloist, &pacer->composer,
		may_wait(pacer) ? pacer->deadline.period / 2 : 0,
		can_compose(pacer) ? content->replaced : NULL);
}

void pacer_redo(struct pacer *pacer) {
	pacer->forced = true;
	pacer_schedule(pacer);
}

void pacer_force(struct pacer *pacer) {
	pacer->blanket.changed_at = clock_now();
	pacer_redo(pacer);
}

void pacer_flatten(struct pacer *pacer) {
	if (can_compose(pacer) && pacer->composer.planes.lit > 1) {
		compose(pacer, true);
	}
	soloist_release_buffer(&pacer->soloist);
	composer_release_planes(&pacer->composer);
	pacer_force(pacer);
}

void pacer_present_now(struct pacer *pacer) {
	if (can_compose(pacer)) {
		compose(pacer, true);
	}
	pacer_force(pacer);
}

bool pacer_has_caught_up(const struct pacer *pacer, uint64_t mark) {
	return !pacer->dirty || pacer->mark >= mark || !can_compose(pacer);
}

bool pacer_has_shown(const struct pacer *pacer, uint64_t mark) {
	return pacer->shown_mark >= mark || !can_compose(pacer);
}

static int handle_timer(void *data) {
	struct pacer *pacer = data;
	pacer->wake_at = 0;
	pacer_schedule(pacer);
	return 0;
}

// Composing from an idle callback lets in the commits that arrived together with the vblank.
static void handle_frame(struct wl_listener *listener, void *data) {
	struct pacer *pacer = wl_container_of(listener, pacer, frame);
	pacer->shown_mark = pacer->failures ? pacer->shown_mark : pacer->mark;
	wl_signal_emit_mutable(&pacer->events.vblank, NULL);
	soloist_release(&pacer->soloist, &pacer->composer);
	if (pacer->output->needs_frame) {
		pacer_schedule(pacer);
	} else if (pacer->dirty) {
		wake(pacer);
	}
}

static void handle_needs_frame(struct wl_listener *listener, void *data) {
	struct pacer *pacer = wl_container_of(listener, pacer, needs_frame);
	pacer_schedule(pacer);
}

// wlroots says this when a cursor that we have to draw moves or changes.
static void handle_damage(struct wl_listener *listener, void *data) {
	struct pacer *pacer = wl_container_of(listener, pacer, damage);
	if (pacer->composer.list.cursor) {
		pacer->composer.list.cursor->changed = true;
	}
	pacer_schedule(pacer);
}

static void handle_present(struct wl_listener *listener, void *data) {
	struct pacer *pacer = wl_container_of(listener, pacer, present);
	const struct wlr_output_event_present *event = data;
	if (event->presented && event->refresh > 0 && pacer->presented_at &&
		event->commit_seq == pacer->output->commit_seq) {
		int64_t when = clock_from_timespec(event->when);
		// With no aim, the frame was meant for the first vblank after it was begun.
		int64_t delay = pacer->aimed_at ? when - pacer->aimed_at + event->refresh / 2
										: when - pacer->presented_at;
		int64_t missed = delay > 0 ? delay / event->refresh : 0;
		pacer->composer.stats.missed_vblanks += missed;
		deadline_note_vblank(&pacer->deadline, when, event->refresh, missed && pacer->aimed_at);
		pacer->aimed_at = 0;
		pacer->presented_at = 0;
	}
}

void pacer_init(struct pacer *pacer, struct wlr_output *output, const struct pacing *pacing) {
	*pacer = (struct pacer){.output = output, .pacing = pacing};
	composer_init(&pacer->composer, output);
	deadline_init(&pacer->deadline, wlr_output_is_drm(output) ? DRM_MARGIN : VIRTUAL_MARGIN);
	alarm_init(&pacer->latch, output->event_loop, handle_latch, pacer);
	wl_signal_init(&pacer->events.composed);
	wl_signal_init(&pacer->events.vblank);
	pacer->timer = allocated(wl_event_loop_add_timer(output->event_loop, handle_timer, pacer));
	listener_add(&pacer->frame, &output->events.frame, handle_frame);
	listener_add(&pacer->needs_frame, &output->events.needs_frame, handle_needs_frame);
	listener_add(&pacer->damage, &output->events.damage, handle_damage);
	listener_add(&pacer->present, &output->events.present, handle_present);
}

void pacer_finish(struct pacer *pacer) {
	listener_remove(&pacer->frame);
	listener_remove(&pacer->needs_frame);
	listener_remove(&pacer->damage);
	listener_remove(&pacer->present);
	event_source_clear(&pacer->idle);
	event_source_clear(&pacer->timer);
	alarm_finish(&pacer->latch);
	soloist_release_buffer(&pacer->soloist);
	composer_finish(&pacer->composer);
}

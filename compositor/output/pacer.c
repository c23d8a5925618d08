#include "compositor/output/pacer.h"

#include "compositor/composition/content.h"
#include "compositor/composition/display.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <wlr/backend/drm.h>
#include <wlr/backend/wayland.h>
#include <wlr/backend/x11.h>
#include <wlr/types/wlr_output.h>
#include <wlr/util/log.h>

// A recorder asks for each frame separately. Once a few captures come this close together, planes
// stay off between them.
#define CAPTURE_GAP (250 * MILLISECOND)
#define CAPTURES_OF_A_RECORDING 3

// For what our own clock does not see: the scheduler, and on DRM the GPU and the kernel's commit.
#define VIRTUAL_MARGIN MILLISECOND
#define DRM_MARGIN (4 * MILLISECOND)

// In frames.
#define SOLO_AFTER 20
#define SPACED_AFTER 4

#define RETRY_DELAY (50 * MILLISECOND)
#define MAX_RETRIES 20

static bool can_compose(const struct pacer *pacer) {
	return pacer->output->enabled && pacer->composer.display && pacer->pacing->session_active;
}

static bool is_recording(const struct pacer *pacer, int64_t now) {
	return pacer->captures >= CAPTURES_OF_A_RECORDING && now < pacer->captured_at + CAPTURE_GAP;
}

static enum reason find_blanket(const struct pacer *pacer, int64_t now) {
	const struct pacing *pacing = pacer->pacing;
	if (!pacing->planes) {
		return REASON_DISABLED;
	}
	if (pacer->composer.display->unsupported) {
		return REASON_UNSUPPORTED;
	}
	if (pacer->output->attach_render_locks > 0 || is_recording(pacer, now)) {
		return REASON_CAPTURE;
	}
	// One plane costs no more to scan out than a flattened picture, so it is left alone.
	bool still = pacing->flatten_after && now >= pacer->changed_at + pacing->flatten_after;
	bool worth_it = pacer->composer.planes.lit > 1 || pacer->blanket == REASON_IDLE ||
		pacer->blanket == REASON_CAPTURE;
	return still && worth_it ? REASON_IDLE : REASON_NONE;
}

// When the frame that has just been made will need another look. 0 for never.
static int64_t next_wake(const struct pacer *pacer, int64_t now) {
	if (pacer->failures) {
		return pacer->failures <= MAX_RETRIES ? now + RETRY_DELAY : 0;
	}
	if (is_recording(pacer, now)) {
		return pacer->captured_at + CAPTURE_GAP;
	}
	bool flatten = pacer->pacing->flatten_after && pacer->composer.planes.lit > 1;
	return flatten ? pacer->changed_at + pacer->pacing->flatten_after : 0;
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
	if (pacer->output->attach_render_locks > 0) {
		pacer->captures = now < pacer->captured_at + CAPTURE_GAP
			? pacer->captures + (pacer->captures < CAPTURES_OF_A_RECORDING)
			: 1;
		pacer->captured_at = now;
	}
	pacer->blanket = blanket;
	pacer->presented_at = now;
	bool ok = composer_present(&pacer->composer, blanket, blocking);
	if (!ok && pacer->failures == 0) {
		wlr_log(WLR_ERROR, "%s: cannot present a frame", pacer->output->name);
	}
	pacer->failures = ok ? 0 : pacer->failures + (pacer->failures <= MAX_RETRIES);
	pacer->forced |= !ok;
	return ok;
}

// While one quick client is all that changes, there is nothing to wait for once it has committed.
// It is told to draw at the vblank and composed at once, which saves a wake-up a frame.
static bool has_soloist(const struct pacer *pacer) {
	const struct layer *lone = pacer->composer.list.lone;
	return lone && lone->id == pacer->soloist.id && pacer->soloist.frames >= SOLO_AFTER;
}

static void release_buffer(struct pacer *pacer) {
	wlr_buffer_unlock(pacer->unreleased);
	pacer->unreleased = NULL;
}

static void release_clients(struct pacer *pacer, int64_t now) {
	const struct layer *lone = pacer->composer.list.lone;
	struct soloist *soloist = &pacer->soloist;
	bool held = has_soloist(pacer);
	if (!lone || lone->id != soloist->id) {
		*soloist = (struct soloist){.id = lone ? lone->id : 0};
	}
	soloist->index = lone ? lone->index : 0;
	soloist->released_at = now;
	soloist->held = held;
	if (!held) {
		composer_release_clients(&pacer->composer, lone);
	}
}

static void release_soloist(struct pacer *pacer) {
	const struct layer_list *list = &pacer->composer.list;
	struct soloist *soloist = &pacer->soloist;
	if (soloist->held) {
		release_buffer(pacer);
		soloist->held = false;
		soloist->released_at = clock_now();
		composer_release_clients(&pacer->composer, list->stack[soloist->index]);
	}
}

static void compose(struct pacer *pacer, bool flatten) {
	release_soloist(pacer);
	struct layer_list *list = &pacer->composer.list;
	int64_t now = clock_now();
	bool forced = pacer->forced || flatten;
	pacer->dirty = pacer->forced = false;
	pacer->mark = pacer->pacing->mark;
	list->lone = forced ? NULL : list->lone;
	layer_list_update(list, pacer->pacing->scene, pacer->x, pacer->y);
	bool changed = list->restacked || list->moved || list->damaged;
	if (changed) {
		pacer->changed_at = now;
	}
	enum reason blanket = flatten ? REASON_DISABLED : find_blanket(pacer, now);
	bool presented = false;
	if (changed || forced || list->committed || pacer->output->needs_frame ||
		blanket != pacer->blanket) {
		presented = present(pacer, blanket, flatten, now);
		deadline_note_frame(&pacer->deadline, clock_now() - now);
	}
	if (presented) {
		release_clients(pacer, now);
	}
	if (!pacer->soloist.held) {
		release_buffer(pacer);
	}
	pacer->aimed_at = presented && !flatten ? pacer->aimed_at : 0;
	// After a single capture, go straight back to planes.
	pacer->dirty |= presented && blanket == REASON_CAPTURE && find_blanket(pacer, now) != blanket;
	set_timer(pacer, next_wake(pacer, now), now);
	wl_signal_emit_mutable(&pacer->events.composed, &presented);
	layer_list_settle(list);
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
	// Nor is there anything to wait for if a lone client draws less often than the output can show.
	const struct layer *lone = pacer->composer.list.lone;
	bool complete = has_soloist(pacer) ||
		(lone && lone->id == pacer->soloist.id && pacer->soloist.spaced >= SPACED_AFTER);
	int64_t start = now;
	if (may_wait(pacer) && complete) {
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
	pacer->composer.list.lone = NULL;
	wake(pacer);
}

void pacer_note_commit(struct pacer *pacer, const struct content *content) {
	bool first = !pacer->dirty;
	pacer_schedule(pacer);
	if (!first || !content) {
		return;
	}
	struct layer *layer;
	wl_list_for_each(layer, &content->layers, content_link) {
		pacer->composer.list.lone =
			layer->list == &pacer->composer.list ? layer : pacer->composer.list.lone;
	}
	struct soloist *soloist = &pacer->soloist;
	bool prompt = may_wait(pacer) && !soloist->held &&
		clock_now() - soloist->released_at < pacer->deadline.period / 2;
	soloist->spaced =
		pacer->output->frame_pending ? 0 : soloist->spaced + (soloist->spaced < SPACED_AFTER);
	soloist->frames = prompt ? soloist->frames + (soloist->frames < SOLO_AFTER) : 0;
	if (has_soloist(pacer) && can_compose(pacer) && content->replaced && !pacer->unreleased) {
		pacer->unreleased = wlr_buffer_lock(content->replaced);
	}
}

void pacer_redo(struct pacer *pacer) {
	pacer->forced = true;
	pacer_schedule(pacer);
}

void pacer_force(struct pacer *pacer) {
	pacer->changed_at = clock_now();
	pacer_redo(pacer);
}

void pacer_flatten(struct pacer *pacer) {
	if (can_compose(pacer) && pacer->composer.planes.lit > 1) {
		compose(pacer, true);
	}
	release_buffer(pacer);
	composer_release_planes(&pacer->composer);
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
	release_soloist(pacer);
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
	release_buffer(pacer);
	composer_finish(&pacer->composer);
}

// Decides whether a whole frame goes without planes, and why.
#include "compositor/timing/plane_inhibit.h"

#include "compositor/composition/composer.h"
#include "compositor/display/display_controller.h"
#include "util/clock.h"

#include <wlr/types/wlr_output.h>

// A recorder asks for each frame separately. Once a few captures come this close together, planes
// stay off between them.
#define CAPTURE_GAP (250 * MILLISECOND)
#define CAPTURES_OF_A_RECORDING 3

static bool is_captured(const struct composer *composer) {
	return composer->list.output->attach_render_locks > 0;
}

static bool is_recording(const struct plane_inhibit *inhibit, int64_t now) {
	return inhibit->captures >= CAPTURES_OF_A_RECORDING && now < inhibit->captured_at + CAPTURE_GAP;
}

enum reason plane_inhibit_find(const struct plane_inhibit *inhibit,
	const struct timing_state *timing, const struct composer *composer, int64_t now) {
	if (!timing->planes || now < timing->leaving_until) {
		return REASON_DISABLED;
	}
	if (composer->display->unsupported) {
		return REASON_UNSUPPORTED;
	}
	if (is_captured(composer) || is_recording(inhibit, now)) {
		return REASON_CAPTURE;
	}
	// One plane costs no more to scan out than a flattened picture, so it is left alone.
	bool still = timing->flatten_after && now >= inhibit->changed_at + timing->flatten_after;
	bool worth_it =
		composer->planes.lit > 1 || inhibit->last == REASON_IDLE || inhibit->last == REASON_CAPTURE;
	return still && worth_it ? REASON_IDLE : REASON_NONE;
}

void plane_inhibit_note_frame(struct plane_inhibit *inhibit, const struct composer *composer,
	enum reason reason, int64_t now) {
	if (is_captured(composer)) {
		inhibit->captures = now < inhibit->captured_at + CAPTURE_GAP
			? inhibit->captures + (inhibit->captures < CAPTURES_OF_A_RECORDING)
			: 1;
		inhibit->captured_at = now;
	}
	inhibit->last = reason;
}

int64_t plane_inhibit_next_change(const struct plane_inhibit *inhibit,
	const struct timing_state *timing, const struct composer *composer, int64_t now) {
	if (now < timing->leaving_until) {
		return timing->leaving_until;
	}
	if (is_recording(inhibit, now)) {
		return inhibit->captured_at + CAPTURE_GAP;
	}
	bool flattens = timing->flatten_after && composer->planes.lit > 1;
	return flattens ? inhibit->changed_at + timing->flatten_after : 0;
}

#include "compositor/output/blanket.h"

#include "compositor/composition/composer.h"
#include "compositor/display/display.h"
#include "util/clock.h"

#include <wlr/types/wlr_output.h>

// A recorder asks for each frame separately. Once a few captures come this close together, planes
// stay off between them.
#define CAPTURE_GAP (250 * MILLISECOND)
#define CAPTURES_OF_A_RECORDING 3

static bool is_captured(const struct composer *composer) {
	return composer->list.output->attach_render_locks > 0;
}

static bool is_recording(const struct blanket *blanket, int64_t now) {
	return blanket->captures >= CAPTURES_OF_A_RECORDING && now < blanket->captured_at + CAPTURE_GAP;
}

enum reason blanket_find(const struct blanket *blanket, const struct pacing *pacing,
	const struct composer *composer, int64_t now) {
	if (!pacing->planes || now < pacing->leaving_until) {
		return REASON_DISABLED;
	}
	if (composer->display->unsupported) {
		return REASON_UNSUPPORTED;
	}
	if (is_captured(composer) || is_recording(blanket, now)) {
		return REASON_CAPTURE;
	}
	// One plane costs no more to scan out than a flattened picture, so it is left alone.
	bool still = pacing->flatten_after && now >= blanket->changed_at + pacing->flatten_after;
	bool worth_it =
		composer->planes.lit > 1 || blanket->last == REASON_IDLE || blanket->last == REASON_CAPTURE;
	return still && worth_it ? REASON_IDLE : REASON_NONE;
}

void blanket_note_frame(
	struct blanket *blanket, const struct composer *composer, enum reason reason, int64_t now) {
	if (is_captured(composer)) {
		blanket->captures = now < blanket->captured_at + CAPTURE_GAP
			? blanket->captures + (blanket->captures < CAPTURES_OF_A_RECORDING)
			: 1;
		blanket->captured_at = now;
	}
	blanket->last = reason;
}

int64_t blanket_next_change(const struct blanket *blanket, const struct pacing *pacing,
	const struct composer *composer, int64_t now) {
	if (now < pacing->leaving_until) {
		return pacing->leaving_until;
	}
	if (is_recording(blanket, now)) {
		return blanket->captured_at + CAPTURE_GAP;
	}
	bool flattens = pacing->flatten_after && composer->planes.lit > 1;
	return flattens ? blanket->changed_at + pacing->flatten_after : 0;
}

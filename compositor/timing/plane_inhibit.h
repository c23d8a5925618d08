// Decides whether a whole frame goes without planes, and why. The caller owns the clock.
#pragma once

#include "compositor/composition/fallback_reason.h"
#include "compositor/timing/timing_state.h"

struct composer;

struct plane_inhibit {
	enum reason last;
	int64_t changed_at; // the picture; the owner sets it

	// private
	int64_t captured_at;
	int captures; // in quick succession
};

// REASON_NONE if planes may be used.
enum reason plane_inhibit_find(const struct plane_inhibit *inhibit,
	const struct timing_state *timing, const struct composer *composer, int64_t now);
// Call just before a frame is presented.
void plane_inhibit_note_frame(struct plane_inhibit *inhibit, const struct composer *composer,
	enum reason reason, int64_t now);
// When the answer will be another if nothing happens until then. 0 for never.
int64_t plane_inhibit_next_change(const struct plane_inhibit *inhibit,
	const struct timing_state *timing, const struct composer *composer, int64_t now);

// Decides whether a whole frame goes without planes, and why. The caller owns the clock.
#pragma once

#include "compositor/composition/reason.h"
#include "compositor/output/pacing.h"

struct composer;

struct blanket {
	enum reason last;
	int64_t changed_at; // the picture; the owner sets it

	// private
	int64_t captured_at;
	int captures; // in quick succession
};

// REASON_NONE if planes may be used.
enum reason blanket_find(const struct blanket *blanket, const struct pacing *pacing,
	const struct composer *composer, int64_t now);
// Call just before a frame is presented.
void blanket_note_frame(
	struct blanket *blanket, const struct composer *composer, enum reason reason, int64_t now);
// When the answer will be another if nothing happens until then. 0 for never.
int64_t blanket_next_change(const struct blanket *blanket, const struct pacing *pacing,
	const struct composer *composer, int64_t now);

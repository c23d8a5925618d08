// The third stage of a frame: remembers the display's verdicts on test commits, so that it is asked
// only about what is new.
#pragma once

#include "compositor/composition/plane_config.h"

struct validator {
	struct plane_layout accepted[MAX_PLANES];
	int accepted_count; // 0 for none
	uint64_t generation; // of the display's planes, for which that holds

	struct layer_table refusals; // struct refusal
	// Only refusals with this serial hold. It goes up when the stack changes, or some time after a
	// move.
	uint64_t refusal_serial;
	bool target_refused; // on any plane but the primary
	bool underlay_refused;
	int64_t refused_at;
	bool moved_since;

	// Real commits that failed:
	int failures;
	int64_t failed_at, suspended_until;
};

void validator_init(struct validator *validator);
void validator_finish(struct validator *validator);

// Forgets every verdict.
void validator_reset(struct validator *validator);

// Call once a frame, before planning.
void validator_age(struct validator *validator, const struct layer_list *list,
	const struct display *display, int64_t now);

bool validator_refuses(const struct validator *validator, const struct layer *layer);
bool validator_has_accepted(const struct validator *validator, const struct plane_config *config);

// Takes note of a refusal that needed no test.
void validator_refuse(struct validator *validator, const struct plane *plane, int64_t now);

// Takes note of a tested plane config, and sets `blamed`. True if every plane was accepted.
bool validator_record(struct validator *validator, struct plane_config *config, int64_t now);

// A real commit failed. When that repeats, `suspended_until` moves further and further ahead.
void validator_record_failure(struct validator *validator, int64_t now);

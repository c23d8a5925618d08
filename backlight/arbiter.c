// Decides one output's brightness.
#include "backlight/arbiter.h"

#include "util/number.h"

// OVERRIDE_OUTRANKED for every override that could win.
static enum override_status qualify(const struct override *override, bool powered) {
	if (!override->asks) {
		return OVERRIDE_UNSET;
	}
	if (override->denied) {
		return OVERRIDE_DENIED;
	}
	if (!override->visible || !powered) {
		return OVERRIDE_HIDDEN;
	}
	return override->dismissed ? OVERRIDE_DISMISSED : OVERRIDE_OUTRANKED;
}

struct ruling arbiter_rule(
	const struct arbiter_input *input, struct override *overrides, size_t count) {
	// The floor does not lift the base: a level that the user set with another tool comes back
	// exactly.
	struct ruling ruling = {.raw = arbiter_base(input),
		.reason = input->ambient ? LEVEL_AUTO : LEVEL_MANUAL,
		.holder = -1};
	for (size_t i = 0; i < count; i++) {
		overrides[i].status = qualify(&overrides[i], input->powered);
		if (overrides[i].status == OVERRIDE_OUTRANKED &&
			(ruling.holder < 0 || overrides[i].height > overrides[ruling.holder].height)) {
			ruling.holder = (int)i;
		}
	}
	int floor = level_floor(input->floor, input->max);
	if (ruling.holder >= 0) {
		overrides[ruling.holder].status = OVERRIDE_ACTIVE;
		ruling.raw = max_int(level_to_raw(overrides[ruling.holder].level, input->max), floor);
		ruling.reason = LEVEL_OVERRIDE;
	}
	ruling.uncapped = ruling.raw;
	int dimmed = max_int(level_to_raw(input->dim, input->max), floor);
	if (ruling.raw > dimmed) {
		ruling.raw = dimmed;
		ruling.reason = LEVEL_DIM;
	}
	ruling.ceiling = max_int(level_to_raw(input->limit, input->max), floor);
	if (ruling.raw > ruling.ceiling) {
		ruling.raw = ruling.ceiling;
		ruling.reason = LEVEL_LIMIT;
	}
	if (!input->powered) {
		ruling.reason = LEVEL_OFF;
	}
	return ruling;
}

int arbiter_base(const struct arbiter_input *input) {
	return input->ambient ? max_int(input->ambient, level_floor(input->floor, input->max))
						  : input->base;
}

enum level_reason level_reason_v1(enum level_reason reason) {
	if (reason == LEVEL_AUTO) {
		return LEVEL_MANUAL;
	}
	return reason == LEVEL_DIM ? LEVEL_LIMIT : reason;
}

const char *level_reason_name(enum level_reason reason) {
	static const char *const names[] = {"manual", "override", "limit", "off", "auto", "dim"};
	return names[reason];
}

const char *override_status_name(enum override_status status) {
	static const char *const names[] = {
		"unset", "active", "hidden", "outranked", "dismissed", "denied"};
	return names[status];
}

#include "backlight/arbiter.h"

#include "backlight/level.h"
#include "util/number.h"

// BID_OUTRANKED for every bid that could win.
static enum bid_status qualify(const struct bid *bid, bool powered) {
	if (!bid->asks) {
		return BID_UNSET;
	}
	if (bid->denied) {
		return BID_DENIED;
	}
	if (!bid->visible || !powered) {
		return BID_HIDDEN;
	}
	return bid->dismissed ? BID_DISMISSED : BID_OUTRANKED;
}

struct ruling arbiter_rule(const struct arbiter_input *input, struct bid *bids, size_t count) {
	// The floor does not lift the base: a level that the user set with another tool comes back
	// exactly.
	struct ruling ruling = {.raw = input->base, .reason = LEVEL_MANUAL, .holder = -1};
	for (size_t i = 0; i < count; i++) {
		bids[i].status = qualify(&bids[i], input->powered);
		if (bids[i].status == BID_OUTRANKED &&
			(ruling.holder < 0 || bids[i].height > bids[ruling.holder].height)) {
			ruling.holder = (int)i;
		}
	}
	int floor = level_floor(input->floor, input->max);
	if (ruling.holder >= 0) {
		bids[ruling.holder].status = BID_ACTIVE;
		ruling.raw = max_int(level_to_raw(bids[ruling.holder].level, input->max), floor);
		ruling.reason = LEVEL_OVERRIDE;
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

const char *level_reason_name(enum level_reason reason) {
	static const char *const names[] = {"manual", "override", "limit", "off"};
	return names[reason];
}

const char *bid_status_name(enum bid_status status) {
	static const char *const names[] = {
		"unset", "active", "hidden", "outranked", "dismissed", "denied"};
	return names[status];
}

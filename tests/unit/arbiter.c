#include "backlight/arbiter.h"

#include "backlight/level.h"
#include "tests/unit/unit.h"

static const struct arbiter_input laptop = {
	.max = 255, .base = 36, .floor = 0.01, .limit = 1, .powered = true};

static void the_topmost_visible_bid_wins(void **state) {
	struct bid bids[] = {
		{.asks = true, .visible = true, .height = 1, .level = 0.9},
		{.asks = true, .visible = true, .height = 2, .level = 0.3366},
		{.asks = true, .visible = false, .height = 3, .level = 1},
		{.asks = true, .visible = true, .dismissed = true, .height = 4, .level = 1},
		{.asks = false, .visible = true, .height = 5},
	};
	struct ruling ruling = arbiter_rule(&laptop, bids, 5);
	assert_int_equal(ruling.raw, 86);
	assert_int_equal(ruling.reason, LEVEL_OVERRIDE);
	assert_int_equal(ruling.holder, 1);
	const enum bid_status statuses[] = {
		BID_OUTRANKED, BID_ACTIVE, BID_HIDDEN, BID_DISMISSED, BID_UNSET};
	for (int i = 0; i < 5; i++) {
		assert_int_equal(bids[i].status, statuses[i]);
	}
}

static void the_floor_and_the_limit_bound_a_bid(void **state) {
	struct bid bid = {.asks = true, .visible = true, .level = 0};
	assert_int_equal(arbiter_rule(&laptop, &bid, 1).raw, 3);
	struct arbiter_input input = laptop;
	input.max = 15;
	assert_int_equal(arbiter_rule(&input, &bid, 1).raw, 1);

	input = laptop;
	input.limit = 0.5;
	bid.level = 1;
	struct ruling ruling = arbiter_rule(&input, &bid, 1);
	assert_int_equal(ruling.raw, 128);
	assert_int_equal(ruling.reason, LEVEL_LIMIT);
	input.limit = 0;
	assert_int_equal(arbiter_rule(&input, &bid, 1).raw, 3);
}

static void the_curve_is_hlg(void **state) {
	assert_float_equal(level_to_perceived(1.0 / 12), 0.5, 1e-6);
	assert_float_equal(level_to_perceived(1), 1, 1e-6);
	assert_float_equal(level_to_perceived(0.26496), 0.75, 1e-4);
	for (int i = 0; i <= 100; i++) {
		assert_float_equal(level_to_perceived(level_from_perceived(i / 100.0)), i / 100.0, 1e-6);
	}
}

static void every_step_moves_and_stays_in_range(void **state) {
	const int maxima[] = {1, 15, 255, 120000};
	for (int m = 0; m < 4; m++) {
		int max = maxima[m], floor = level_floor(0.01, max), raw = max;
		while (raw > floor) {
			int next = level_step(raw, -0.05, floor, max);
			assert_in_range(next, floor, raw - 1);
			raw = next;
		}
		assert_int_equal(level_step(raw, -0.05, floor, max), floor);
		while (raw < max) {
			int next = level_step(raw, 0.05, floor, max);
			assert_in_range(next, raw + 1, max);
			raw = next;
		}
		assert_int_equal(level_step(raw, 0.05, floor, max), max);
	}
}

UNIT_MAIN(cmocka_unit_test(the_topmost_visible_bid_wins),
	cmocka_unit_test(the_floor_and_the_limit_bound_a_bid), cmocka_unit_test(the_curve_is_hlg),
	cmocka_unit_test(every_step_moves_and_stays_in_range))

#include "backlight/arbiter.h"

#include "backlight/level.h"
#include "backlight/ramp.h"
#include "tests/unit/unit.h"
#include "util/number.h"

static const struct arbiter_input laptop = {
	.max = 255, .base = 36, .floor = 0.01, .limit = 1, .powered = true};

static void the_topmost_visible_override_wins(void **state) {
	struct override overrides[] = {
		{.asks = true, .visible = true, .height = 1, .level = 0.9},
		{.asks = true, .visible = true, .height = 2, .level = 0.3366},
		{.asks = true, .visible = false, .height = 3, .level = 1},
		{.asks = true, .visible = true, .dismissed = true, .height = 4, .level = 1},
		{.asks = false, .visible = true, .height = 5},
	};
	struct ruling ruling = arbiter_rule(&laptop, overrides, 5);
	assert_int_equal(ruling.raw, 86);
	assert_int_equal(ruling.reason, LEVEL_OVERRIDE);
	assert_int_equal(ruling.holder, 1);
	const enum override_status statuses[] = {
		OVERRIDE_OUTRANKED, OVERRIDE_ACTIVE, OVERRIDE_HIDDEN, OVERRIDE_DISMISSED, OVERRIDE_UNSET};
	for (int i = 0; i < 5; i++) {
		assert_int_equal(overrides[i].status, statuses[i]);
	}
}

static void the_floor_and_the_limit_bound_an_override(void **state) {
	struct override override = {.asks = true, .visible = true, .level = 0};
	assert_int_equal(arbiter_rule(&laptop, &override, 1).raw, 3);
	struct arbiter_input input = laptop;
	input.max = 15;
	assert_int_equal(arbiter_rule(&input, &override, 1).raw, 1);

	input = laptop;
	input.limit = 0.5;
	override.level = 1;
	struct ruling ruling = arbiter_rule(&input, &override, 1);
	assert_int_equal(ruling.raw, 128);
	assert_int_equal(ruling.reason, LEVEL_LIMIT);
	input.limit = 0;
	assert_int_equal(arbiter_rule(&input, &override, 1).raw, 3);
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

static void change_something(
	uint64_t *seed, struct arbiter_input *input, struct override *overrides) {
	int floor = level_floor(input->floor, input->max);
	switch (random_int(seed, 0, 5)) {
	case 0:
		input->base = level_step(input->base, random_int(seed, -9, 9) / 100.0, floor, input->max);
		break;
	case 1:
		input->limit = random_int(seed, 0, 1) ? 1 : random_int(seed, 0, 100) / 100.0;
		break;
	default:
		overrides[random_int(seed, 0, 2)] = (struct override){
			.asks = random_int(seed, 0, 2),
			.visible = random_int(seed, 0, 2),
			.dismissed = !random_int(seed, 0, 5),
			.denied = !random_int(seed, 0, 5),
			.height = random_int(seed, 0, 9),
			.level = random_int(seed, 0, 10000) / 1e4,
		};
	}
}

// Aims the ramp and follows it for a while. Returns the time then.
static int64_t follow(uint64_t *seed, struct ramp *ramp, const struct arbiter_input *input,
	struct override *overrides, int64_t now) {
	struct ruling ruling = arbiter_rule(input, overrides, 3);
	int floor = level_floor(input->floor, input->max);
	int limit = max_int(level_to_raw(input->limit, input->max), floor);
	int before = min_int(ramp_raw(ramp, now), limit), duration = random_int(seed, 0, 400);
	ramp_aim(ramp, ruling.raw, ruling.ceiling, now, duration);
	if (duration) {
		assert_int_equal(ramp_raw(ramp, now), before); // no jump, but for the limit
	}
	for (int ticks = random_int(seed, 0, 30); ticks > 0; ticks--) {
		now += random_int(seed, 0, 30);
		int raw = ramp_raw(ramp, now);
		assert_in_range(raw, floor, limit);
		assert_in_range(raw, min_int(before, ruling.raw), max_int(before, ruling.raw));
		before = raw;
	}
	return now;
}

static void any_sequence_stays_in_bounds_and_returns_to_the_base(void **state) {
	const int maxima[] = {1, 7, 15, 255, 19393, 120000};
	for (uint64_t run = 0; run < 1200; run++) {
		uint64_t seed = run;
		struct arbiter_input input = laptop;
		input.max = maxima[run % 6];
		input.floor = random_int(&seed, 0, 20) / 100.0;
		input.base = random_int(&seed, level_floor(input.floor, input.max), input.max);
		struct override overrides[3] = {0};
		struct ramp ramp;
		ramp_init(&ramp, input.base, input.max);
		int64_t now = 0;
		for (int step = 0; step < 40; step++) {
			change_something(&seed, &input, overrides);
			now = follow(&seed, &ramp, &input, overrides, now);
		}
		input.limit = 1;
		now = follow(&seed, &ramp, &input, (struct override[3]){0}, now);
		assert_int_equal(ramp_raw(&ramp, now + 400), input.base);
	}
}

static void a_ramp_is_even_in_perceived_brightness(void **state) {
	struct ramp ramp;
	ramp_init(&ramp, 0, 120000);
	ramp_aim(&ramp, 120000, 120000, 0, 100);
	assert_in_range(ramp_raw(&ramp, 50), 9999, 10001); // HLG puts the middle at a twelfth
}

UNIT_MAIN(cmocka_unit_test(any_sequence_stays_in_bounds_and_returns_to_the_base),
	cmocka_unit_test(a_ramp_is_even_in_perceived_brightness),
	cmocka_unit_test(the_topmost_visible_override_wins),
	cmocka_unit_test(the_floor_and_the_limit_bound_an_override), cmocka_unit_test(the_curve_is_hlg),
	cmocka_unit_test(every_step_moves_and_stays_in_range))

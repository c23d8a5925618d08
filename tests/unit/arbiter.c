#include "backlight/arbiter.h"

#include "backlight/base.h"
#include "backlight/level.h"
#include "backlight/ramp.h"
#include "tests/unit/unit.h"
#include "util/number.h"

static const struct arbiter_input laptop = {
	.max = 255, .base = 36, .floor = 0.01, .limit = 1, .dim = 1, .powered = true};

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
	assert_float_equal(level_to_perceived(1.0 / 12, SCALE_LINEAR), 0.5, 1e-6);
	assert_float_equal(level_to_perceived(1, SCALE_LINEAR), 1, 1e-6);
	assert_float_equal(level_to_perceived(0.26496, SCALE_LINEAR), 0.75, 1e-4);
	for (int i = 0; i <= 100; i++) {
		double level = level_from_perceived(i / 100.0, SCALE_LINEAR);
		assert_float_equal(level_to_perceived(level, SCALE_LINEAR), i / 100.0, 1e-6);
	}
}

static void every_step_moves_and_stays_in_range(void **state) {
	const int maxima[] = {1, 15, 255, 120000};
	for (int m = 0; m < 8; m++) {
		enum level_scale scale = m < 4 ? SCALE_LINEAR : SCALE_PERCEPTUAL;
		int max = maxima[m % 4], floor = level_floor(0.01, max), raw = max;
		while (raw > floor) {
			int next = level_step(raw, -0.05, floor, max, scale);
			assert_in_range(next, floor, raw - 1);
			raw = next;
		}
		assert_int_equal(level_step(raw, -0.05, floor, max, scale), floor);
		while (raw < max) {
			int next = level_step(raw, 0.05, floor, max, scale);
			assert_in_range(next, raw + 1, max);
			raw = next;
		}
		assert_int_equal(level_step(raw, 0.05, floor, max, scale), max);
	}
}

// `chosen` is the level that the user set last.
static void change_something(uint64_t *seed, struct arbiter_input *input,
	struct auto_base *automatic, struct override *overrides, int *chosen) {
	int floor = level_floor(input->floor, input->max);
	struct light_reading reading = {
		random_int(seed, 0, 1 << random_int(seed, 0, 17)), random_int(seed, 0, 9)};
	switch (random_int(seed, 0, 11)) {
	case 0:
		*chosen = level_step(
			arbiter_base(input), random_int(seed, -9, 9) / 100.0, floor, input->max, input->scale);
		base_choose(automatic, input, *chosen);
		assert_int_equal(arbiter_base(input), *chosen);
		break;
	case 1:
		*chosen = random_int(seed, floor, input->max);
		base_adopt(automatic, input, *chosen);
		break;
	case 2:
		input->limit = random_int(seed, 0, 1) ? 1 : random_int(seed, 0, 100) / 100.0;
		break;
	case 3:
		input->dim = random_int(seed, 0, 1) ? 1 : random_int(seed, 0, 100) / 100.0;
		break;
	case 4:
	case 5:
	case 6:
		base_follow_light(automatic, input, random_int(seed, 0, 5) ? &reading : NULL);
		break;
	case 7:
		base_stop_following(automatic, input);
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
	int wanted = ruling.holder < 0
		? arbiter_base(input)
		: max_int(level_to_raw(overrides[ruling.holder].level, input->max), floor);
	int dimmed = max_int(level_to_raw(input->dim, input->max), floor);
	assert_int_equal(ruling.raw, min_int(wanted, min_int(dimmed, limit)));
	assert_in_range(level_reason_v1(ruling.reason), LEVEL_MANUAL, LEVEL_OFF);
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
		input.scale = run / 6 % 2 ? SCALE_PERCEPTUAL : SCALE_LINEAR;
		input.floor = random_int(&seed, 0, 20) / 100.0;
		input.base = random_int(&seed, level_floor(input.floor, input.max), input.max);
		struct override overrides[3] = {0};
		struct ramp ramp;
		ramp_init(&ramp, input.base, input.max, input.scale);
		struct auto_base automatic = {0};
		int chosen = input.base;
		int64_t now = 0;
		for (int step = 0; step < 40; step++) {
			change_something(&seed, &input, &automatic, overrides, &chosen);
			now = follow(&seed, &ramp, &input, overrides, now);
		}
		input.limit = input.dim = 1;
		base_stop_following(&automatic, &input);
		now = follow(&seed, &ramp, &input, (struct override[3]){0}, now);
		assert_int_equal(ramp_raw(&ramp, now + 400), chosen);
	}
}

static void a_ramp_is_even_in_perceived_brightness(void **state) {
	struct ramp ramp;
	ramp_init(&ramp, 0, 120000, SCALE_PERCEPTUAL);
	ramp_aim(&ramp, 120000, 120000, 0, 100);
	assert_int_equal(ramp_raw(&ramp, 50), 60000);
	ramp_init(&ramp, 0, 120000, SCALE_LINEAR);
	ramp_aim(&ramp, 120000, 120000, 0, 100);
	assert_in_range(ramp_raw(&ramp, 50), 9999, 10001); // HLG puts the middle at a twelfth
}

UNIT_MAIN(cmocka_unit_test(any_sequence_stays_in_bounds_and_returns_to_the_base),
	cmocka_unit_test(a_ramp_is_even_in_perceived_brightness),
	cmocka_unit_test(the_topmost_visible_override_wins),
	cmocka_unit_test(the_floor_and_the_limit_bound_an_override), cmocka_unit_test(the_curve_is_hlg),
	cmocka_unit_test(every_step_moves_and_stays_in_range))

#include "backlight/ambient.h"

#include "tests/unit/unit.h"

#include <math.h>

static void assert_never_falls(const struct ambient_curve *curve) {
	double before = 0;
	for (int i = 0; i <= 110; i++) {
		double now = ambient_curve_at(curve, pow(10, i / 20.0) - 1);
		assert_true(now >= before - 1e-9 && now <= 1);
		before = now;
	}
}

static void any_bends_leave_a_rising_curve_through_the_last(void **state) {
	for (uint64_t run = 0; run < 200; run++) {
		uint64_t seed = run;
		struct ambient_curve curve = {0};
		assert_never_falls(&curve);
		for (int step = 0; step < 100; step++) {
			// In every other run no bend contradicts another, so they pile up.
			double decades = random_int(&seed, 0, 500) / 100.0;
			struct curve_point point = {
				pow(10, decades) - 1, run % 2 ? decades / 5 : random_int(&seed, 0, 100) / 100.0};
			ambient_curve_bend(&curve, point);
			assert_in_range(curve.count, 1, CURVE_MAX_BENDS - 1);
			assert_float_equal(ambient_curve_at(&curve, point.lux), point.perceived, 1e-6);
			assert_never_falls(&curve);
		}
	}
}

static void a_bend_in_the_dark_leaves_daylight_alone(void **state) {
	struct ambient_curve curve = {0};
	ambient_curve_bend(&curve, (struct curve_point){5, 0.2});
	assert_float_equal(ambient_curve_at(&curve, 1000), 0.9, 1e-6);
}

static void a_bend_near_an_end_does_not_flatten_it(void **state) {
	struct ambient_curve curve = {0};
	ambient_curve_bend(&curve, (struct curve_point){4, 0.5});
	ambient_curve_bend(&curve, (struct curve_point){2000, 0.85});
	assert_float_equal(ambient_curve_at(&curve, 0), 0.3, 1e-6);
	assert_float_equal(ambient_curve_at(&curve, 100000), 1, 1e-6);
}

static void a_tenth_either_way_is_no_change(void **state) {
	for (int mean = 1; mean < 100000; mean *= 2) {
		struct light_reading dim = {0.9 * mean, true}, bright = {1.1 * mean, true};
		assert_false(light_has_changed(dim, bright) || light_has_changed(bright, dim));
		struct light_reading twice = {2 * mean + 5, true};
		assert_true(light_has_changed(bright, twice) && light_has_changed(twice, bright));
	}
}

UNIT_MAIN(cmocka_unit_test(a_bend_near_an_end_does_not_flatten_it),
	cmocka_unit_test(any_bends_leave_a_rising_curve_through_the_last),
	cmocka_unit_test(a_bend_in_the_dark_leaves_daylight_alone),
	cmocka_unit_test(a_tenth_either_way_is_no_change))

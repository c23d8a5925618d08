#include "compositor/composition/plane_planner.h"

#include "tests/unit/unit.h"
#include "util/region.h"

#include <math.h>

#define MOST_LAYERS 200

struct scene {
	struct plan_layer layers[MOST_LAYERS];
	size_t count;
	struct plan_limits limits;
};

static struct scene random_scene(uint64_t *seed, int most_layers) {
	struct scene scene = {.count = random_int(seed, 0, most_layers)};
	scene.limits.planes = random_int(seed, 1, 8);
	scene.limits.target_is_primary = random_int(seed, 0, 7) == 0;
	int largest = random_int(seed, 5, 70);
	for (size_t i = 0; i < scene.count; i++) {
		struct plan_layer *layer = &scene.layers[i];
		layer->box = (struct wlr_box){random_int(seed, 0, 99), random_int(seed, 0, 99),
			random_int(seed, 1, largest), random_int(seed, 1, largest)};
		layer->worth = random_int(seed, 1, 1000);
		int kind = random_int(seed, 0, 11);
		layer->reason = kind < 2 ? REASON_ROUNDED : REASON_NONE;
		if (kind == 2) {
			layer->reason = REASON_BLUR;
			layer->blur_reach = box_grow(layer->box, 4);
		}
	}
	if (scene.count && random_int(seed, 0, 1)) {
		scene.layers[0].box = (struct wlr_box){0, 0, 200, 200};
		scene.limits.bottom_fits_primary = true;
	}
	return scene;
}

static bool must_be_client(const struct scene *scene, size_t index) {
	bool forced = scene->layers[index].reason;
	for (size_t i = index + 1; i < scene->count; i++) {
		const struct wlr_box *reach = &scene->layers[i].blur_reach;
		forced |= reach->width && boxes_overlap(reach, &scene->layers[index].box);
	}
	return forced;
}

// Whether the places give the right picture, on any number of planes.
static bool keeps_picture(const struct scene *scene, const enum place *places) {
	for (size_t i = 0; i < scene->count; i++) {
		if (places[i] != PLACE_TARGET && must_be_client(scene, i)) {
			return false;
		}
		for (size_t lower = 0; lower < i; lower++) {
			if (places[lower] > places[i] &&
				boxes_overlap(&scene->layers[lower].box, &scene->layers[i].box)) {
				return false;
			}
		}
	}
	return true;
}

// Stacks the planes as a display would get them. 0 if the display would refuse that.
static int count_planes(const struct scene *scene, const enum place *places) {
	int counts[3] = {0};
	for (size_t i = 0; i < scene->count; i++) {
		counts[places[i]]++;
	}
	bool has_target = counts[PLACE_TARGET] > 0;
	bool target_lowest = has_target && !counts[PLACE_BELOW];
	bool bottom_lowest =
		scene->count && scene->limits.bottom_fits_primary && places[0] == PLACE_BELOW;
	int planes =
		counts[PLACE_BELOW] + has_target + counts[PLACE_ABOVE] + !(target_lowest || bottom_lowest);
	bool refused = planes > scene->limits.planes ||
		(scene->limits.target_is_primary && has_target && !target_lowest);
	return refused ? 0 : planes;
}

static double cost(const struct scene *scene, const enum place *places) {
	double sum = 0;
	for (size_t i = 0; i < scene->count; i++) {
		sum += places[i] == PLACE_TARGET ? scene->layers[i].worth : 0;
	}
	return sum;
}

// Plans a copy, and checks all that can be checked without knowing the best plan.
static struct scene plan_validly(const struct scene *scene, enum place *places) {
	struct scene planned = *scene;
	int planes = plan(planned.layers, planned.count, &planned.limits);
	for (size_t i = 0; i < scene->count; i++) {
		places[i] = planned.layers[i].place;
		assert_int_equal(places[i] == PLACE_TARGET, planned.layers[i].reason != REASON_NONE);
		if (scene->layers[i].reason) {
			assert_int_equal(planned.layers[i].reason, scene->layers[i].reason);
		} else {
			assert_int_equal(
				planned.layers[i].reason == REASON_UNDER_BLUR, must_be_client(scene, i));
		}
	}
	assert_true(keeps_picture(scene, places));
	assert_true(planes > 0);
	assert_int_equal(planes, count_planes(scene, places));
	return planned;
}

// Counts through all 3^n ways to place the layers.
static bool next_places(enum place *places, size_t count) {
	for (size_t i = 0; i < count; i++) {
		places[i] = (places[i] + 1) % 3;
		if (places[i]) {
			return true;
		}
	}
	return false;
}

static void small_plans_match_brute_force(void **state) {
	uint64_t seed = 1;
	int sandwiched = 0, between = 0;
	for (int round = 0; round < 4000; round++) {
		struct scene scene = random_scene(&seed, 8);
		enum place chosen[MOST_LAYERS] = {0}, places[MOST_LAYERS] = {0};
		struct scene planned = plan_validly(&scene, chosen);
		double least = INFINITY;
		bool could_be_device[MOST_LAYERS] = {0};
		do {
			if (!keeps_picture(&scene, places)) {
				continue;
			}
			least = count_planes(&scene, places) ? fmin(least, cost(&scene, places)) : least;
			for (size_t i = 0; i < scene.count; i++) {
				could_be_device[i] |= places[i] != PLACE_TARGET;
			}
		} while (next_places(places, scene.count));
		assert_int_equal(lround(cost(&scene, chosen)), lround(least));

		int seen = 0;
		for (size_t i = 0; i < scene.count; i++) {
			bool is_sandwiched = planned.layers[i].reason == REASON_SANDWICHED;
			assert_int_equal(is_sandwiched, !could_be_device[i] && !must_be_client(&scene, i));
			sandwiched += is_sandwiched;
			seen |= 1 << chosen[i];
		}
		between += seen == 7;
	}
	// The scenes did hold the hard cases.
	assert_true(sandwiched > 50 && between > 50);
}

static void large_plans_are_valid(void **state) {
	uint64_t seed = 2;
	int offloaded = 0;
	for (int round = 0; round < 500; round++) {
		struct scene scene = random_scene(&seed, MOST_LAYERS);
		enum place places[MOST_LAYERS] = {0};
		plan_validly(&scene, places);
		for (size_t i = 0; i < scene.count; i++) {
			offloaded += places[i] != PLACE_TARGET;
		}
	}
	assert_true(offloaded > 500);
}

static void sandwiching_passes_through_device_layers(void **state) {
	// A staircase: each touches only its neighbours. The last stands apart.
	struct plan_layer layers[] = {
		{.box = {0, 0, 10, 10}, .worth = 1, .reason = REASON_ROUNDED},
		{.box = {8, 0, 10, 10}, .worth = 1},
		{.box = {16, 0, 10, 10}, .worth = 1},
		{.box = {50, 0, 10, 10}, .worth = 1},
		{.box = {24, 0, 10, 10}, .worth = 1, .reason = REASON_ROUNDED},
	};
	assert_int_equal(plan(layers, 5, &(struct plan_limits){.planes = 8}), 2);
	assert_int_equal(layers[1].reason, REASON_SANDWICHED);
	assert_int_equal(layers[2].reason, REASON_SANDWICHED);
	assert_int_equal(layers[3].reason, REASON_NONE);
}

UNIT_MAIN(cmocka_unit_test(small_plans_match_brute_force), cmocka_unit_test(large_plans_are_valid),
	cmocka_unit_test(sandwiching_passes_through_device_layers))

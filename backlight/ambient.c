// From ambient light to brightness: the curve that the user bends, and the hysteresis before it.
#include "backlight/ambient.h"

#include "util/number.h"

#include <math.h>

#define MAX_LUX 100000

// A light that swings 10% either way of its mean spans a ratio of 1.22.
#define CHANGE_RATIO 1.3
// In the dark a sensor's last digit is a large ratio, so readings are compared with this added.
#define NOISE_LUX 5
#define NOISE_PERCENT 3

// In decades of light: a bend replaces other bends, and points of the default curve, this near.
#define BEND_SPACING 0.3
#define BEND_REACH 0.75

static const struct curve_point defaults[] = {
	{0, 0.3}, {10, 0.5}, {100, 0.7}, {1000, 0.9}, {10000, 1}, {MAX_LUX, 1}};
#define DEFAULT_COUNT (sizeof(defaults) / sizeof(defaults[0]))

static double decades(double lux) {
	return log10(1 + lux);
}

static double distance(struct curve_point a, struct curve_point b) {
	return fabs(decades(a.lux) - decades(b.lux));
}

double light_reading_lux(struct light_reading reading) {
	return reading.in_lux ? clamp_double(reading.value, 0, MAX_LUX)
						  : pow(clamp_double(reading.value, 0, 100), 2);
}

bool light_has_changed(struct light_reading followed, struct light_reading now) {
	double noise = now.in_lux ? NOISE_LUX : NOISE_PERCENT;
	double ratio = (now.value + noise) / (followed.value + noise);
	return followed.in_lux != now.in_lux || ratio > CHANGE_RATIO || ratio < 1 / CHANGE_RATIO;
}

// Keeps a default point in order with the bends. False if one of them takes its place, as none does
// at the ends.
static bool fit_to_bends(const struct ambient_curve *curve, struct curve_point *point) {
	for (size_t i = 0; i < curve->count; i++) {
		struct curve_point bend = curve->bends[i];
		if (distance(bend, *point) < BEND_REACH && point->lux > 0 && point->lux < MAX_LUX) {
			return false;
		}
		point->perceived = bend.lux < point->lux ? fmax(point->perceived, bend.perceived)
												 : fmin(point->perceived, bend.perceived);
	}
	return true;
}

double ambient_curve_at(const struct ambient_curve *curve, double lux) {
	struct curve_point below = {.lux = -1}, above = {.lux = INFINITY};
	for (size_t i = 0; i < curve->count + DEFAULT_COUNT; i++) {
		bool is_bend = i < curve->count;
		struct curve_point point = is_bend ? curve->bends[i] : defaults[i - curve->count];
		if (is_bend || fit_to_bends(curve, &point)) {
			below = point.lux <= lux && point.lux > below.lux ? point : below;
			above = point.lux > lux && point.lux < above.lux ? point : above;
		}
	}
	if (below.lux < 0 || isinf(above.lux)) {
		return below.lux < 0 ? above.perceived : below.perceived;
	}
	double part = (decades(lux) - decades(below.lux)) / distance(below, above);
	return below.perceived + part * (above.perceived - below.perceived);
}

// BEND_SPACING lets no more than 17 bends lie between 0 and MAX_LUX.
void ambient_curve_bend(struct ambient_curve *curve, struct curve_point point) {
	point.lux = clamp_double(point.lux, 0, MAX_LUX);
	struct ambient_curve old = *curve;
	*curve = (struct ambient_curve){0};
	size_t place = 0;
	for (size_t i = 0; i < old.count; i++) {
		struct curve_point bend = old.bends[i];
		bool is_darker = bend.lux < point.lux;
		bool agrees =
			is_darker ? bend.perceived <= point.perceived : bend.perceived >= point.perceived;
		if (agrees && distance(bend, point) >= BEND_SPACING) {
			curve->bends[curve->count++ + !is_darker] = bend;
			place += is_darker;
		}
	}
	curve->bends[place] = point;
	curve->count++;
}

// From ambient light to brightness: the curve that the user bends, and the hysteresis before it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define CURVE_MAX_BENDS 20

struct light_reading {
	double value;
	bool in_lux; // or else in percent of what the sensor can read
};

struct curve_point {
	double lux, perceived;
};

// All zero, it is the default curve.
struct ambient_curve {
	struct curve_point bends[CURVE_MAX_BENDS]; // by rising light
	size_t count;
};

// A percentage is spread over the curve's range.
double light_reading_lux(struct light_reading reading);

// True if `now` is far enough from the reading that was last followed to be followed in its turn.
bool light_has_changed(struct light_reading followed, struct light_reading now);

// Perceived brightness, 0 to 1. It never falls as the light rises.
double ambient_curve_at(const struct ambient_curve *curve, double lux);

// Makes the curve go through `point`. Earlier bends that are near it or contradict it are dropped.
void ambient_curve_bend(struct ambient_curve *curve, struct curve_point point);

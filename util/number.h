// Minimum, maximum and clamping.
#pragma once

static inline int min_int(int a, int b) {
	return a < b ? a : b;
}

static inline int max_int(int a, int b) {
	return a > b ? a : b;
}

// `low` wins where the bounds cross.
static inline int clamp_int(int value, int low, int high) {
	return max_int(low, min_int(value, high));
}

static inline double clamp_double(double value, double low, double high) {
	if (value > high) {
		value = high;
	}
	return value < low ? low : value;
}

// Clients' positions and sizes are cut down to this, which keeps sums of them within an int.
#define FARTHEST (1 << 20)

static inline int clamp_far(int value) {
	return clamp_int(value, -FARTHEST, FARTHEST);
}

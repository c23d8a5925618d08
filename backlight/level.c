// A level is a fraction of a device's maximum; a raw value is what the device takes.
#include "backlight/level.h"

#include "util/number.h"

#include <math.h>

#define HLG_A 0.17883277
#define HLG_B 0.28466892
#define HLG_C 0.55991073

int level_to_raw(double level, int max) {
	return (int)lround(clamp_double(level, 0, 1) * max);
}

int level_floor(double floor, int max) {
	return max_int(level_to_raw(floor, max), 1);
}

double level_to_perceived(double level, enum level_scale scale) {
	if (scale == SCALE_PERCEPTUAL) {
		return level;
	}
	return level <= 1.0 / 12 ? sqrt(3 * level) : HLG_A * log(12 * level - HLG_B) + HLG_C;
}

double level_from_perceived(double perceived, enum level_scale scale) {
	if (scale == SCALE_PERCEPTUAL) {
		return perceived;
	}
	return perceived <= 0.5 ? perceived * perceived / 3
							: (exp((perceived - HLG_C) / HLG_A) + HLG_B) / 12;
}

int level_step(int raw, double amount, int floor, int max, enum level_scale scale) {
	double perceived = clamp_double(level_to_perceived((double)raw / max, scale) + amount, 0, 1);
	int next = level_to_raw(level_from_perceived(perceived, scale), max);
	if (amount > 0) {
		return clamp_int(next, max_int(min_int(raw, max - 1) + 1, floor), max);
	}
	// Going down never brightens a panel that was already below the floor.
	return amount < 0 && raw > floor ? clamp_int(next, floor, raw - 1) : raw;
}

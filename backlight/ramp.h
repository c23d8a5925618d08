// The way from one raw value to another, even in perceived brightness. The caller owns the clock.
#pragma once

#include "backlight/level.h"

#include <stdbool.h>
#include <stdint.h>

struct ramp {
	int max;
	enum level_scale scale;
	int from, target; // raw
	double origin; // perceived; finer than `from`, so that frequent retargeting loses nothing
	int64_t start, end;
};

// Stands at `raw`.
void ramp_init(struct ramp *ramp, int raw, int max, enum level_scale scale);

// Turns towards `target` from wherever it is. What lies above `ceiling` is left at once.
void ramp_aim(struct ramp *ramp, int target, int ceiling, int64_t now, int64_t duration);

int ramp_raw(const struct ramp *ramp, int64_t now);

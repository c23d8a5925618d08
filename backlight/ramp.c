// The way from one raw value to another, even in perceived brightness.
#include "backlight/ramp.h"

#include "util/number.h"

static double perceived(const struct ramp *ramp, int raw) {
	return level_to_perceived((double)raw / ramp->max, ramp->scale);
}

void ramp_init(struct ramp *ramp, int raw, int max, enum level_scale scale) {
	*ramp = (struct ramp){.max = max, .scale = scale, .from = raw, .target = raw};
}

static double position(const struct ramp *ramp, int64_t now) {
	double goal = perceived(ramp, ramp->target);
	if (now >= ramp->end) {
		return goal;
	}
	double done = (double)(now - ramp->start) / (double)(ramp->end - ramp->start);
	return ramp->origin + (goal - ramp->origin) * done;
}

int ramp_raw(const struct ramp *ramp, int64_t now) {
	if (now >= ramp->end) {
		return ramp->target;
	}
	return clamp_int(
		level_to_raw(level_from_perceived(position(ramp, now), ramp->scale), ramp->max),
		min_int(ramp->from, ramp->target), max_int(ramp->from, ramp->target));
}

void ramp_aim(struct ramp *ramp, int target, int ceiling, int64_t now, int64_t duration) {
	int raw = ramp_raw(ramp, now);
	if (target == ramp->target && raw <= ceiling) {
		return;
	}
	ramp->origin = raw > ceiling ? perceived(ramp, ceiling) : position(ramp, now);
	ramp->from = min_int(raw, ceiling);
	ramp->target = target;
	ramp->start = now;
	ramp->end = now + duration;
}

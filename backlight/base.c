// How the user and the ambient light move the base.
#include "backlight/base.h"

#include "util/number.h"

void base_adopt(struct auto_base *automatic, struct arbiter_input *input, int raw) {
	input->base = raw;
	input->ambient = 0;
	automatic->followed = automatic->latest;
}

void base_choose(struct auto_base *automatic, struct arbiter_input *input, int raw) {
	base_adopt(automatic, input, raw);
	if (automatic->reads) {
		input->ambient = raw;
		ambient_curve_bend(&automatic->curve,
			(struct curve_point){light_reading_lux(automatic->latest),
				level_to_perceived((double)raw / input->max, input->scale)});
		automatic->bent = true;
	}
}

bool base_follow_light(
	struct auto_base *automatic, struct arbiter_input *input, const struct light_reading *reading) {
	automatic->reads = reading;
	if (!reading) {
		return false;
	}
	automatic->latest = *reading;
	if (automatic->follows && !light_has_changed(automatic->followed, *reading)) {
		return false;
	}
	automatic->follows = true;
	automatic->followed = *reading;
	double perceived = ambient_curve_at(&automatic->curve, light_reading_lux(*reading));
	input->ambient =
		max_int(level_to_raw(level_from_perceived(perceived, input->scale), input->max),
			level_floor(input->floor, input->max));
	return true;
}

void base_stop_following(struct auto_base *automatic, struct arbiter_input *input) {
	automatic->reads = automatic->follows = false;
	input->ambient = 0;
}

// How the user and the ambient light move the base. These only change the struct that they are
// given.
#pragma once

#include "backlight/ambient.h"
#include "backlight/arbiter.h"

// What automatic brightness remembers.
struct auto_base {
	struct ambient_curve curve;
	bool bent; // since the owner last saved the curve
	bool reads; // `latest` is the present light
	bool follows; // `followed` is a reading
	struct light_reading latest, followed;
};

// The user's choice, which bends the curve at the present light if that is known.
void base_choose(struct auto_base *automatic, struct arbiter_input *input, int raw);

// Another program's choice. It stands until the light changes, and is not learned: it may be an
// idle daemon's dimming.
void base_adopt(struct auto_base *automatic, struct arbiter_input *input, int raw);

// NULL for no reading, which leaves the level where it is. True if the level was chosen anew.
bool base_follow_light(
	struct auto_base *automatic, struct arbiter_input *input, const struct light_reading *reading);

// Goes back to the level that the user chose last.
void base_stop_following(struct auto_base *automatic, struct arbiter_input *input);

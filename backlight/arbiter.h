// Decides one output's brightness. It is a pure function, and knows nothing of Wayland or devices.
#pragma once

#include "backlight/level.h"

#include <stdbool.h>
#include <stddef.h>

enum override_status {
	OVERRIDE_UNSET,
	OVERRIDE_ACTIVE,
	OVERRIDE_HIDDEN,
	OVERRIDE_OUTRANKED,
	OVERRIDE_DISMISSED,
	OVERRIDE_DENIED,
};

enum level_reason {
	LEVEL_MANUAL,
	LEVEL_OVERRIDE,
	LEVEL_LIMIT,
	LEVEL_OFF,
	LEVEL_AUTO,
	LEVEL_DIM,
};

// One surface's request.
struct override {
	bool asks;
	bool visible;
	bool dismissed;
	bool denied;
	int height; // in the stack; a higher override wins
	double level;

	enum override_status status; // set by the arbiter
};

struct arbiter_input {
	int max; // raw
	enum level_scale scale;
	int base; // raw; the user's own level
	int ambient; // raw; what the light calls for in its place, or 0
	double floor;
	double limit; // 1 for none
	double dim; // a cap too, but one that is ramped to; 1 for none
	bool powered;
};

struct ruling {
	int raw;
	int uncapped; // raw; before a dim and the limit
	int ceiling; // raw; the limit
	enum level_reason reason;
	int holder; // index of the override in force, or -1
};

struct ruling arbiter_rule(
	const struct arbiter_input *input, struct override *overrides, size_t count);

// The level with no override and no cap.
int arbiter_base(const struct arbiter_input *input);

// The nearest of the four reasons that helpers and version 1 of the protocol know.
enum level_reason level_reason_v1(enum level_reason reason);

const char *level_reason_name(enum level_reason reason);
const char *override_status_name(enum override_status status);

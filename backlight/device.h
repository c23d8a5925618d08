// The slow half of a backlight: its folder, logind and its state file. Every call may block, so
// only the writer's thread makes them.
#pragma once

#include "backlight/ambient.h"
#include "backlight/level.h"
#include "util/error.h"

#define NO_RAW (-1)
// The maximum where there is no folder to give one.
#define NOMINAL_MAX 10000

struct job {
	bool probe; // find out `max`, `scale`, `raw`, `base` and `curve`, and do nothing else
	bool check; // first look for a change from outside; if there is one, do nothing else
	bool written; // for that check: a program has written to the folder
	bool disregard; // what the device shows now is nobody's choice, and so no change
	int raw; // to write, or NO_RAW
	int base; // to keep in the state file, or NO_RAW to have none
	struct ambient_curve curve; // to keep, if it has bends

	// The outcome:
	int max;
	enum level_scale scale;
	int outside; // what someone else has set, or NO_RAW
	bool ok;
	struct error error;
	struct error warning; // about the state file
};

// Either may be NULL.
struct device *device_create(const char *folder, const char *state_path);
void device_destroy(struct device *device);

void device_do(struct device *device, struct job *job);

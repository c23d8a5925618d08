// What a backlight keeps on disk: its base, for when Scrim cannot put that back itself or read it
// from the device, and the bends in its curve.
#pragma once

#include "backlight/ambient.h"
#include "util/error.h"

// Where the base of a device or output is kept; NULL if there is no home folder. The caller frees
// it.
char *state_file_path(const char *name);

// The base in units of `max`, or -1. A file that makes no sense is set aside, and `error` says so.
int state_file_load(const char *path, int max, struct error *error);

bool state_file_save(const char *path, int base, int max, struct error *error);

// The curve has a file of its own, beside the base's at `path`.
void state_file_load_curve(const char *path, struct ambient_curve *curve, struct error *error);
void state_file_save_curve(
	const char *path, const struct ambient_curve *curve, struct error *error);

// A base, kept on disk for when Scrim cannot put it back itself or read it from the device.
#pragma once

#include "util/error.h"

// Where the base of a device or output is kept; NULL if there is no home folder. The caller frees
// it.
char *state_file_path(const char *name);

// The base in units of `max`, or -1. A file that makes no sense is set aside, and `error` says so.
int state_file_load(const char *path, int max, struct error *error);

bool state_file_save(const char *path, int base, int max, struct error *error);

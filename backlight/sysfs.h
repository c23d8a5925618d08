// A backlight or LED folder: `brightness` and `max_brightness`. Every call may block.
#pragma once

#include "backlight/level.h"
#include "util/error.h"

// The folder for a path, or for the name of a backlight or LED class device. The caller frees it.
char *sysfs_folder(const char *device);

bool sysfs_read(const char *folder, int *raw, int *max, struct error *error);
// One of the folder's numbers, or -1 if it has none just now.
int sysfs_peek(const char *folder, const char *name, int max);
enum level_scale sysfs_scale(const char *folder);
bool sysfs_write(const char *folder, int raw, struct error *error);

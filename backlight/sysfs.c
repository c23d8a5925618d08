// A backlight or LED folder: `brightness` and `max_brightness`.
#include "backlight/sysfs.h"

#include "util/alloc.h"
#include "util/parse.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *sysfs_folder(const char *device) {
	if (strchr(device, '/')) {
		char *folder = xformat("%s%s", device[0] == '/' ? "" : "./", device);
		for (size_t length = strlen(folder); length > 2 && folder[length - 1] == '/'; length--) {
			folder[length - 1] = 0;
		}
		return folder;
	}
	char *led = xformat("/sys/class/leds/%s", device);
	if (access(led, F_OK) == 0) {
		return led;
	}
	free(led);
	return xformat("/sys/class/backlight/%s", device);
}

#define LINE_SIZE 32

static bool read_line(const char *folder, const char *name, char *text, struct error *error) {
	char path[PATH_MAX];
	snprintf(path, sizeof(path), "%s/%s", folder, name);
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	ssize_t length = fd < 0 ? -1 : read(fd, text, LINE_SIZE - 1);
	int cause = errno;
	if (fd >= 0) {
		close(fd);
	}
	if (length < 0) {
		return fail(error, "cannot read %s: %s", path, strerror(cause));
	}
	text[length] = 0;
	text[strcspn(text, "\n")] = 0;
	return true;
}

static bool read_number(
	const char *folder, const char *name, int low, int high, int *value, struct error *error) {
	char text[LINE_SIZE] = "";
	return read_line(folder, name, text, error) &&
		(parse_int(text, low, high, value, error) ||
			fail(error, "%s/%s: %s", folder, name, error->text));
}

enum level_scale sysfs_scale(const char *folder) {
	char text[LINE_SIZE] = "";
	struct error unused;
	return read_line(folder, "scale", text, &unused) && strcmp(text, "non-linear") == 0
		? SCALE_PERCEPTUAL
		: SCALE_LINEAR;
}

bool sysfs_read(const char *folder, int *raw, int *max, struct error *error) {
	return read_number(folder, "max_brightness", 1, INT_MAX, max, error) &&
		(read_number(folder, "brightness", 0, *max, raw, error) ||
			(*raw = sysfs_peek(folder, "actual_brightness", *max)) >= 0);
}

int sysfs_peek(const char *folder, const char *name, int max) {
	char path[PATH_MAX];
	snprintf(path, sizeof(path), "%s/%s", folder, name);
	struct stat status;
	struct error unused;
	int raw = -1;
	// To read a pipe that stands in for the file would take what was written to it.
	bool readable = stat(path, &status) == 0 && S_ISREG(status.st_mode);
	return readable && read_number(folder, name, 0, max, &raw, &unused) ? raw : -1;
}

bool sysfs_write(const char *folder, int raw, struct error *error) {
	char path[PATH_MAX], text[32];
	snprintf(path, sizeof(path), "%s/brightness", folder);
	int length = snprintf(text, sizeof(text), "%d\n", raw);
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	bool ok = fd >= 0 && write(fd, text, length) == length;
	int cause = errno;
	// An ordinary file that stands in for a device is cut after the write, so it never reads empty.
	struct stat status;
	if (ok && fstat(fd, &status) == 0 && status.st_blocks > 0 && ftruncate(fd, length) != 0) {
		cause = errno;
		ok = false;
	}
	if (fd >= 0) {
		close(fd);
	}
	return ok || fail(error, "cannot write %s: %s", path, strerror(cause));
}

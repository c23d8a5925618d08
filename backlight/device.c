// The slow half of a backlight: its folder, logind and its state file.
#include "backlight/device.h"

#include "backlight/logind.h"
#include "backlight/state_file.h"
#include "backlight/sysfs.h"
#include "util/alloc.h"
#include "util/clock.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// A driver may show another value than we wrote, because its hardware has fewer steps. That is
// believed up to an eighth of the range straight after the write, and up to a 32nd a little later.
#define ROUNDING_AT_ONCE 8
#define ROUNDING_LATER 32
#define LATER (500 * MILLISECOND)

struct device {
	char *folder, *state_path;
	struct sd_bus *bus;
	int max;
	int shown; // what `brightness` is known to say
	int actual; // what `actual_brightness` said after our write; drivers copy it back at times
	int written;
	int64_t written_at;
	bool disregarded; // `shown` is nobody's choice
	int kept; // in the state file
};

struct device *device_create(const char *folder, const char *state_path) {
	struct device *device = xcalloc(1, sizeof(*device));
	replace_string(&device->folder, folder);
	replace_string(&device->state_path, state_path);
	return device;
}

void device_destroy(struct device *device) {
	logind_disconnect(device->bus);
	free(device->folder);
	free(device->state_path);
	free(device);
}

static bool probe(struct device *device, struct job *job) {
	job->raw = job->max = NOMINAL_MAX;
	if (device->folder && !sysfs_read(device->folder, &job->raw, &job->max, &job->error)) {
		return false;
	}
	job->base =
		device->state_path ? state_file_load(device->state_path, job->max, &job->warning) : NO_RAW;
	if (device->state_path) {
		state_file_load_curve(device->state_path, &job->curve, &job->warning);
	}
	job->scale = device->folder ? sysfs_scale(device->folder) : SCALE_LINEAR;
	device->max = job->max;
	device->shown = job->raw;
	device->actual = NO_RAW;
	device->kept = job->base;
	return true;
}

static bool is_near_written(const struct device *device, int raw, int parts) {
	return abs(raw - device->written) <= device->max / parts;
}

static int find_outside_change(struct device *device, bool written) {
	int raw = sysfs_peek(device->folder, "brightness", device->max);
	// A program may well choose the very level that a resume has left.
	if (raw >= 0 && written && device->disregarded) {
		device->disregarded = false;
		device->shown = raw;
		return raw;
	}
	if (raw < 0 || raw == device->shown) {
		return NO_RAW;
	}
	device->shown = raw;
	if (raw == device->actual ||
		(clock_now() - device->written_at < LATER &&
			is_near_written(device, raw, ROUNDING_LATER))) {
		return NO_RAW;
	}
	device->actual = NO_RAW;
	device->written_at = 0;
	return raw;
}

// logind knows a device by the last two parts of its folder.
static bool write_through_logind(struct device *device, int raw, struct error *error) {
	char *folder = xstrdup(device->folder), *name = strrchr(folder, '/');
	bool ok = false;
	if (strncmp(folder, "/sys/", strlen("/sys/")) == 0) {
		*name++ = 0;
		struct error refusal;
		ok = logind_set_brightness(&device->bus, strrchr(folder, '/') + 1, name, raw, &refusal) ||
			fail(error, "%s; nor can logind: %s", error->text, refusal.text);
	}
	free(folder);
	return ok;
}

static bool write_raw(struct device *device, int raw, struct error *error) {
	if (!sysfs_write(device->folder, raw, error) && !write_through_logind(device, raw, error)) {
		return false;
	}
	device->disregarded = false;
	device->written = raw;
	device->written_at = clock_now();
	device->actual = sysfs_peek(device->folder, "actual_brightness", device->max);
	// Anything else was written by someone else just now, and the next check will find it.
	int shown = sysfs_peek(device->folder, "brightness", device->max);
	bool ours =
		shown == device->shown || (shown >= 0 && is_near_written(device, shown, ROUNDING_AT_ONCE));
	device->shown = ours ? shown : raw;
	return true;
}

// The base is on disk before the device leaves it, and until the device is back.
static bool update(struct device *device, struct job *job) {
	if (device->state_path && job->curve.count) {
		state_file_save_curve(device->state_path, &job->curve, &job->warning);
	}
	if (job->disregard) {
		device->shown = sysfs_peek(device->folder, "brightness", device->max);
		device->disregarded = true;
	}
	job->outside =
		job->check && device->folder ? find_outside_change(device, job->written) : NO_RAW;
	if (job->outside != NO_RAW) {
		return true;
	}
	if (device->state_path && job->base != NO_RAW && job->base != device->kept) {
		state_file_save(device->state_path, job->base, device->max, &job->warning);
		device->kept = job->base;
	}
	if (job->raw != NO_RAW && !write_raw(device, job->raw, &job->error)) {
		return false;
	}
	if (device->state_path && job->base == NO_RAW && device->kept != NO_RAW) {
		unlink(device->state_path);
		device->kept = NO_RAW;
	}
	return true;
}

void device_do(struct device *device, struct job *job) {
	job->outside = NO_RAW;
	job->ok = job->probe ? probe(device, job) : update(device, job);
}

// One output's backlight: the user's base, and the way from a ruling to the device. Nothing here
// blocks, and it works the same with no device.
#pragma once

#include "backlight/arbiter.h"
#include "backlight/base.h"
#include "backlight/ramp.h"
#include "util/error.h"

#include <wayland-server-core.h>

struct launcher;

enum route_kind {
	ROUTE_NONE,
	ROUTE_FOLDER,
	ROUTE_HELPER,
	ROUTE_SOFTWARE, // the owner dims the picture by `current`
};

// Where the level goes.
struct route {
	enum route_kind kind;
	char *target; // the folder or the command
};

struct backlight {
	struct route route;
	struct arbiter_input input; // the owner sets `floor`, `limit`, `dim` and `powered`
	bool away; // the owner sets it while another session has the device, or the machine sleeps
	int64_t key_ramp, override_ramp, rise_ramp, fall_ramp; // durations; the owner sets them
	struct auto_base automatic;
	struct ruling ruling;
	int current; // raw; on its way to the ruling's
	struct error error; // empty while the device is healthy

	struct {
		// The base, the maximum or the error changed, a job ended or a ramp moves on. Rule again.
		struct wl_signal change;
		// Just before such a change: someone else has set the device, and that is now the base.
		struct wl_signal outside;
	} events;

	// private
	char *output;
	struct wl_event_loop *loop;
	struct writer *writer;
	struct helper *helper;
	struct ramp ramp;
	struct wl_event_source *slow_timer, *ramp_timer;
	struct folder_watch *watch;
	bool probed; // `input.max` is the device's
	bool base_chosen; // by the user, now or in an earlier run
	bool busy, slow;
	bool notified; // the device is to be read again
	bool written; // and a program has written to it
	bool was_away; // so what the device shows is not the user's choice
	bool by_light; // the change to come
	bool following; // the last change was the light's
	int attempted; // the raw value last given to or read from the device; NO_RAW to write anew
	int kept; // the base last given to the state file
};

struct backlight *backlight_create(struct wl_event_loop *loop, struct launcher *launcher,
	const char *output, const struct route *route);
// Puts the base back. Unless it is to `wait`, the writer's thread does that by itself.
void backlight_destroy(struct backlight *backlight, bool wait);

// `raw`, moved by an amount of perceived brightness.
int backlight_step(const struct backlight *backlight, int raw, double perceived_amount);

// Runs the arbiter and sends its ruling on its way to the device.
void backlight_rule(struct backlight *backlight, struct override *overrides, size_t count);

// These take effect at the next ruling.
void backlight_set_base(struct backlight *backlight, double level);
void backlight_step_base(struct backlight *backlight, double perceived_amount);
// NULL while the sensor gives no reading.
void backlight_follow_light(struct backlight *backlight, const struct light_reading *reading);
// The device may have appeared, or changed its level. It has `announced` that, or it is a guess.
void backlight_notify(struct backlight *backlight, bool announced);

// False until the first attempt to read the device has ended or proved slow.
bool backlight_knows_level(const struct backlight *backlight);

// False while a device that has not proved slow has work in hand.
bool backlight_is_settled(const struct backlight *backlight);

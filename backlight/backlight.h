// One output's backlight: the user's base, and the way from a ruling to the device. Nothing here
// blocks, and it works the same with no device.
#pragma once

#include "backlight/arbiter.h"
#include "util/error.h"

#include <wayland-server-core.h>

struct backlight {
	char *device; // as the config names it; NULL for none
	struct arbiter_input input; // the owner sets `floor`, `limit` and `powered`
	struct ruling ruling;
	struct error error; // empty while the device is healthy

	struct {
		// The base, the maximum or the error changed, or a job ended. Rule again.
		struct wl_signal change;
	} events;

	// private
	struct writer *writer;
	struct wl_event_source *slow_timer;
	bool probed; // `input.max` is the device's
	bool base_chosen; // by the user, before the device could be read
	bool busy, slow;
	int attempted; // the raw value last given to or read from the device
};

struct backlight *backlight_create(struct wl_event_loop *loop, const char *device);
// Puts the base back.
void backlight_destroy(struct backlight *backlight);

// Runs the arbiter and sends its ruling to the device.
void backlight_rule(struct backlight *backlight, struct bid *bids, size_t count);

// These take effect at the next ruling.
void backlight_set_base(struct backlight *backlight, double level);
void backlight_step_base(struct backlight *backlight, double perceived_amount);

// False while a device that has not proved slow has work in hand.
bool backlight_is_settled(const struct backlight *backlight);

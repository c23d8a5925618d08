// A timer for an exact moment. The event loop's own count in whole milliseconds from now.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct wl_event_loop;

struct alarm {
	bool set;

	// private
	int fd;
	struct wl_event_source *source;
	void (*ring)(void *data);
	void *data;
};

// False if there is no file descriptor left for it. It can still be finished, and never be set.
bool alarm_init(struct alarm *alarm, struct wl_event_loop *loop, void (*ring)(void *), void *data);
void alarm_finish(struct alarm *alarm);

// `when` is on the monotonic clock.
bool alarm_set(struct alarm *alarm, int64_t when);

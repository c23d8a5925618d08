// A timer for an exact moment.
#include "util/alarm.h"

#include "util/clock.h"
#include "util/listener.h"

#include <sys/timerfd.h>
#include <unistd.h>

static int handle_timer(int fd, uint32_t mask, void *data) {
	struct alarm *alarm = data;
	uint64_t expirations = 0;
	if (read(fd, &expirations, sizeof(expirations)) == sizeof(expirations)) {
		alarm->set = false;
		alarm->ring(alarm->data);
	}
	return 0;
}

bool alarm_init(struct alarm *alarm, struct wl_event_loop *loop, void (*ring)(void *), void *data) {
	*alarm = (struct alarm){.fd = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK),
		.ring = ring,
		.data = data};
	alarm->source = wl_event_loop_add_fd(loop, alarm->fd, WL_EVENT_READABLE, handle_timer, alarm);
	return alarm->source;
}

void alarm_finish(struct alarm *alarm) {
	event_source_clear(&alarm->source);
	if (alarm->fd >= 0) {
		close(alarm->fd);
	}
}

bool alarm_set(struct alarm *alarm, int64_t when) {
	struct itimerspec time = {.it_value = clock_to_timespec(when)};
	alarm->set = alarm->source && timerfd_settime(alarm->fd, TFD_TIMER_ABSTIME, &time, NULL) == 0;
	return alarm->set;
}

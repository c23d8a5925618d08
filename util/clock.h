// Times are nanoseconds on CLOCK_MONOTONIC.
#pragma once

#include <stdint.h>
#include <time.h>

#define MILLISECOND INT64_C(1000000)
#define SECOND (1000 * MILLISECOND)

static inline int64_t clock_from_timespec(const struct timespec *time) {
	return time->tv_sec * SECOND + time->tv_nsec;
}

static inline struct timespec clock_to_timespec(int64_t time) {
	return (struct timespec){.tv_sec = time / SECOND, .tv_nsec = time % SECOND};
}

static inline int64_t clock_now(void) {
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return clock_from_timespec(&now);
}

// As input events carry it. It wraps around.
static inline uint32_t clock_event_time(void) {
	return (uint32_t)(clock_now() / MILLISECOND);
}

// Prints the CPU time, in microseconds, of a bare copy of the video workload's frame: 60 times a
// second, from freshly painted memory into one of two screens.
#include "util/alloc.h"
#include "util/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define WIDTH ((size_t)1280)
#define HEIGHT 720
#define SCREEN_WIDTH ((size_t)1920)
#define WARM_UP 30
#define FRAMES 120

static int64_t cpu_now(void) {
	struct timespec now;
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return clock_from_timespec(&now);
}

int main(void) {
	uint32_t *frame = xcalloc(WIDTH * HEIGHT, sizeof(*frame));
	uint32_t *screens = xcalloc(2 * SCREEN_WIDTH * HEIGHT, sizeof(*screens));
	struct timespec pause = clock_to_timespec(SECOND / 60);
	int64_t used = 0;
	for (int i = -WARM_UP; i < FRAMES; i++) {
		nanosleep(&pause, NULL);
		memset(frame, i, WIDTH * HEIGHT * sizeof(*frame));
		uint32_t *screen = screens + (i & 1) * SCREEN_WIDTH * HEIGHT;
		int64_t start = cpu_now();
		for (int y = 0; y < HEIGHT; y++) {
			memcpy(screen + y * SCREEN_WIDTH, frame + y * WIDTH, WIDTH * sizeof(*frame));
		}
		used += i < 0 ? 0 : cpu_now() - start;
	}
	printf("%.1f\n", (double)used / FRAMES / 1000);
	free(screens);
	free(frame);
	return 0;
}

// Finds out when the GPU finished drawing a frame, from the fences on its buffer. It takes no
// wake-up, as the kernel notes the time at which a fence signals.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct wlr_buffer;

struct gpu_clock {
	int fence; // a sync file, or -1
	int64_t begun;
	int64_t pixels; // drawn in the last frame that was timed
	int untimed; // frames since
	bool unsupported;
};

void gpu_clock_init(struct gpu_clock *clock);
void gpu_clock_finish(struct gpu_clock *clock);

// Call once the frame that was begun then has been handed to the GPU. A frame that draws no
// more than the last one timed is seldom timed itself.
void gpu_clock_start(
	struct gpu_clock *clock, struct wlr_buffer *drawn, int64_t pixels, int64_t begun);

// Call once it is on the screen. How long it took from its beginning; 0 if the GPU had finished
// before the start, or below 0 if that is not known.
int64_t gpu_clock_stop(struct gpu_clock *clock);

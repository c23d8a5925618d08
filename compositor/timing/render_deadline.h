// Works out how late before a vblank a frame may be begun. The caller owns the clock.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DEADLINE_FRAMES 32
#define DEADLINE_GPU_FRAMES 4

struct deadline {
	int64_t vblank, period; // the last one seen; 0 for none
	int64_t durations[DEADLINE_FRAMES];
	int64_t gpu_durations[DEADLINE_GPU_FRAMES]; // apart, so that frames on planes do not evict them
	unsigned frames, gpu_frames;
	int64_t margin, least_margin; // on top of the longest of those
	int punctual; // frames since the margin last changed
};

void deadline_init(struct deadline *deadline, int64_t margin);

void deadline_note_frame(struct deadline *deadline, int64_t duration);
// The GPU finished a frame this long after it was begun. `margin` is all that is needed
// while that is known.
void deadline_note_gpu(struct deadline *deadline, int64_t duration, int64_t margin);
void deadline_note_vblank(struct deadline *deadline, int64_t when, int64_t period, bool missed);

// When to begin; `now` or earlier for at once. `*aim` is the vblank that this is for, or 0.
int64_t deadline_start(const struct deadline *deadline, int64_t now, int64_t *aim);

// The vblank that a frame begun now can be expected to reach, or 0.
int64_t deadline_soonest(const struct deadline *deadline, int64_t now);

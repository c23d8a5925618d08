// What one output's frames have cost.
#pragma once

#include <stdint.h>

#include "renderer/renderer.h"

#define STATS_RECENT_FRAMES 256

struct frame_cost {
	int64_t client_pixels; // drawn into the client target
	int64_t device_pixels; // changed on planes
	int64_t copied_pixels; // into buffers of ours, for planes
	struct render_work work;
};

struct stats {
	uint64_t frames;
	uint64_t missed_vblanks;
	int64_t gpu_time; // from the beginning of a recent frame until the GPU had finished it; 0 if
					  // unknown
	uint64_t validations_made, validations_skipped;
	uint64_t failed_commits;
	struct frame_cost total, last;
	int64_t durations[STATS_RECENT_FRAMES];
};

void stats_add_frame(struct stats *stats, const struct frame_cost *cost, int64_t duration);

// Over the recent frames, in nanoseconds. `fraction` is 0.5 for the median and 1 for the longest.
int64_t stats_duration(const struct stats *stats, double fraction);

// What one output's frames have cost.
#include "compositor/composition/frame_stats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void stats_add_frame(struct stats *stats, const struct frame_cost *cost, int64_t duration) {
	stats->durations[stats->frames++ % STATS_RECENT_FRAMES] = duration;
	stats->last = *cost;
	stats->total.client_pixels += cost->client_pixels;
	stats->total.device_pixels += cost->device_pixels;
	stats->total.copied_pixels += cost->copied_pixels;
	stats->total.work.blurred_pixels += cost->work.blurred_pixels;
	stats->total.work.draw_calls += cost->work.draw_calls;
	stats->total.work.shaded_pixels += cost->work.shaded_pixels;
}

static int compare(const void *a, const void *b) {
	int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;
	return (left > right) - (left < right);
}

int64_t stats_duration(const struct stats *stats, double fraction) {
	size_t count = stats->frames < STATS_RECENT_FRAMES ? stats->frames : STATS_RECENT_FRAMES;
	if (count == 0) {
		return 0;
	}
	int64_t sorted[STATS_RECENT_FRAMES];
	memcpy(sorted, stats->durations, sizeof(sorted));
	qsort(sorted, count, sizeof(*sorted), compare);
	return sorted[lround(fraction * (double)(count - 1))];
}

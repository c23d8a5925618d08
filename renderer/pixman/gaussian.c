// Each pass treats a row as a flat run of channels, which the compiler vectorises.
#include "renderer/pixman/gaussian.h"

#include "util/number.h"

#include <stdlib.h>
#include <string.h>

#define CHANNELS ((size_t)4)

// Neither version fuses a multiplication with an addition, so both give the same bits.
#if defined(__x86_64__) && defined(__GLIBC__)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif

static uint8_t *row_of(pixman_image_t *image, int y) {
	return (uint8_t *)pixman_image_get_data(image) + (size_t)y * pixman_image_get_stride(image);
}

// Averages the pixels of `count` cells, starting at cell (x, y). `sums` has room for their columns.
WIDE static void average_cells(pixman_image_t *picture, int width, int height, int shift, int x,
	int y, int count, uint16_t *restrict sums, float *restrict out) {
	int size = 1 << shift;
	int columns = min_int(count << shift, width - (x << shift));
	memset(sums, 0, columns * CHANNELS * sizeof(*sums));
	for (int line = 0; line < size; line++) {
		const uint8_t *in =
			row_of(picture, min_int((y << shift) + line, height - 1)) + (x << shift) * CHANNELS;
		for (size_t i = 0; i < columns * CHANNELS; i++) {
			sums[i] += in[i];
		}
	}
	for (int column = columns; column < count << shift; column++) {
		memcpy(&sums[column * CHANNELS], &sums[(columns - 1) * CHANNELS], CHANNELS * sizeof(*sums));
	}
	float scale = 1.0F / (float)(size * size);
	for (int cell = 0; cell < count; cell++) {
		int total[CHANNELS] = {0};
		for (int column = cell << shift; column < (cell + 1) << shift; column++) {
			for (size_t c = 0; c < CHANNELS; c++) {
				total[c] += sums[column * CHANNELS + c];
			}
		}
		for (size_t c = 0; c < CHANNELS; c++) {
			out[cell * CHANNELS + c] = (float)total[c] * scale;
		}
	}
}

// `lines` runs from `taps` before the centre to `taps` after it.
WIDE static void convolve(const struct blur_kernel *kernel, const float *const *lines,
	size_t length, float *restrict out) {
	const float *const *centre = lines + kernel->taps;
	for (size_t i = 0; i < length; i++) {
		out[i] = centre[0][i] * kernel->weights[0];
	}
	for (int tap = 1; tap <= kernel->taps; tap++) {
		const float *before = centre[-tap], *after = centre[tap];
		float weight = kernel->weights[tap];
		for (size_t i = 0; i < length; i++) {
			out[i] += (before[i] + after[i]) * weight;
		}
	}
}

// Repeats the first and last of `count` cells `before` and `after` more times.
static void pad(float *cells, int count, int before, int after) {
	for (int i = 1; i <= before; i++) {
		memcpy(cells - i * CHANNELS, cells, CHANNELS * sizeof(*cells));
	}
	for (int i = 0; i < after; i++) {
		memcpy(cells + (count + i) * CHANNELS, cells + (count - 1) * CHANNELS,
			CHANNELS * sizeof(*cells));
	}
}

bool gaussian_blur(pixman_image_t *picture, int width, int height, const struct blur_kernel *kernel,
	struct wlr_box source, struct wlr_box cells, pixman_image_t *result, struct wlr_box origin) {
	int taps = kernel->taps, span = 2 * taps + 1;
	size_t length = cells.width * CHANNELS;
	// The last `span` rows after the horizontal pass, then one padded row to work in.
	float *ring = calloc((span + 1) * length + span * CHANNELS, sizeof(*ring));
	uint16_t *sums = calloc((source.width << kernel->shift) * CHANNELS, sizeof(*sums));
	if (!ring || !sums) {
		free(ring);
		free(sums);
		return false;
	}
	float *work = ring + span * length;
	int before = source.x - (cells.x - taps);
	int after = cells.width + 2 * taps - before - source.width;
	const float *lines[2 * BLUR_MAX_TAPS + 1] = {0};
	int last = source.y + source.height - 1;
	int next = source.y;
	for (int y = cells.y; y < cells.y + cells.height; y++) {
		for (; next <= min_int(y + taps, last); next++) {
			average_cells(picture, width, height, kernel->shift, source.x, next, source.width, sums,
				work + before * CHANNELS);
			pad(work + before * CHANNELS, source.width, before, after);
			for (int i = 0; i < span; i++) {
				lines[i] = work + i * CHANNELS;
			}
			convolve(kernel, lines, length, ring + next % span * length);
		}
		for (int i = 0; i < span; i++) {
			lines[i] = ring + clamp_int(y - taps + i, source.y, last) % span * length;
		}
		convolve(kernel, lines, length, work);
		uint8_t *out = row_of(result, y - origin.y) + (cells.x - origin.x) * CHANNELS;
		for (size_t i = 0; i < length; i++) {
			out[i] = (uint8_t)(int)(work[i] +
				0.5F); // NOLINT(bugprone-incorrect-roundings): not negative
		}
	}
	free(sums);
	free(ring);
	return true;
}

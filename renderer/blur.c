// The blur is a Gaussian whose standard deviation is half the radius.
#include "renderer/blur.h"

#include "util/number.h"
#include "util/region.h"

#include <math.h>

// Sets the kernel's size and returns its standard deviation in cells.
static double size_kernel(struct blur_kernel *kernel, int radius) {
	double sigma = radius / 2.0;
	kernel->shift = 0;
	while (sigma >= 4 && kernel->shift < BLUR_MAX_SHIFT) {
		sigma /= 2;
		kernel->shift++;
	}
	if (kernel->shift > 0) {
		// Averaging and interpolating blur too, with variances of 1/12 and 1/6.
		sigma = sqrt(sigma * sigma - 0.25);
	}
	kernel->taps = min_int((int)ceil(3 * sigma), BLUR_MAX_TAPS);
	return sigma;
}

void blur_kernel_init(struct blur_kernel *kernel, int radius) {
	*kernel = (struct blur_kernel){0};
	double sigma = size_kernel(kernel, radius);
	float sum = 0;
	for (int i = 0; i <= kernel->taps; i++) {
		kernel->weights[i] = (float)exp(-i * i / (2 * sigma * sigma));
		sum += kernel->weights[i] * (i ? 2.0F : 1.0F);
	}
	for (int i = 0; i <= kernel->taps; i++) {
		kernel->weights[i] /= sum;
	}
}

int blur_reach(int radius) {
	struct blur_kernel kernel;
	size_kernel(&kernel, radius);
	return (kernel.taps + 2) << kernel.shift;
}

struct wlr_box blur_cells(struct wlr_box pixels, int shift) {
	int x = pixels.x >> shift;
	int y = pixels.y >> shift;
	return (struct wlr_box){x, y, ((pixels.x + pixels.width - 1) >> shift) - x + 1,
		((pixels.y + pixels.height - 1) >> shift) - y + 1};
}

struct wlr_box blur_cells_around(struct wlr_box pixels, int shift) {
	return blur_cells(box_grow(pixels, (1 << shift) / 2), shift);
}

// The blur of renderer/blur.h on the CPU.
#pragma once

#include "renderer/blur.h"

#include <stdbool.h>

// Blurs `picture`, which is `width` by `height` pixels and 32 bits deep, into `cells` of `result`.
// The first pixel of `result` is the cell at `origin`. Only the cells in `source` are read.
bool gaussian_blur(pixman_image_t *picture, int width, int height, const struct blur_kernel *kernel,
	struct wlr_box source, struct wlr_box cells, pixman_image_t *result, struct wlr_box origin);

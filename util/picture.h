// Pixels in plain memory, 0xaarrggbb with no padding.
#pragma once

#include <stdint.h>

struct picture {
	int width, height;
	uint32_t *pixels; // from malloc
};

// The pixel formats that both renderers draw from shared memory.
#pragma once

#include <pixman.h>
#include <stddef.h>
#include <stdint.h>

struct pixel_format {
	uint32_t drm;
	pixman_format_code_t pixman;
	pixman_format_code_t pixman_opaque; // the same bits, with alpha ignored
};

extern const struct pixel_format pixel_formats[];
extern const size_t pixel_format_count;

// NULL for any other format.
const struct pixel_format *pixel_format_find(uint32_t drm);

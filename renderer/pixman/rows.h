// Vector kernels for the commonest strokes. They give exactly what pixman would, which is the
// portable path.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// 32-bit pixels with alpha on top.
struct rows {
	uint32_t *first;
	size_t stride; // in pixels
};

struct row_job {
	struct rows target, source;
	// The opaque picture that the source is blended over, or with NULL the colour.
	struct rows beneath;
	uint32_t color;
	int width, height;
	bool final; // the target will not be read again soon
};

struct row_kernels {
	void (*copy)(const struct row_job *job); // taking the source as opaque
	void (*blend)(const struct row_job *job); // over the target
	void (*blend_over)(const struct row_job *job); // over `beneath`, without reading the target
};

// NULL if this processor has no use for them.
const struct row_kernels *row_kernels_find(void);

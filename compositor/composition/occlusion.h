// Finds the layers that others hide.
#pragma once

#include <stddef.h>
#include <stdint.h>

struct layer;

// Works out which layers are in view, and which are needed at all. They run from bottom to top.
void occlusion_cull(struct layer *const *layers, size_t count, int64_t output_pixels);

#pragma once

#include <stddef.h>

struct layer;

// Works out which layers are in view, and which are needed at all. They run from bottom to top.
void cull(struct layer *const *layers, size_t count);

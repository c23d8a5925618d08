// A wlr_buffer over memory of our own: ARGB8888, premultiplied, with no padding.
#pragma once

#include <stdint.h>

struct wlr_buffer;

// Transparent at first. NULL if there is no memory for it. The caller drops it.
struct wlr_buffer *memory_buffer_create(int width, int height, uint32_t **pixels);

// NULL unless `source` is ARGB8888 or XRGB8888 in memory.
struct wlr_buffer *memory_buffer_copy(struct wlr_buffer *source);

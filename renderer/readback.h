// Copies a buffer's pixels into memory.
#pragma once

#include "util/picture.h"

#include <stdbool.h>

struct wlr_buffer;
struct wlr_renderer;

// Copies out any buffer that `renderer` can import.
bool readback(struct wlr_renderer *renderer, struct wlr_buffer *buffer, struct picture *picture);

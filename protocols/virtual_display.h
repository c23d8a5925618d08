// The server side of scrim-virtual-display-v1.
#pragma once

#include <stddef.h>
#include <stdint.h>

struct wl_display;
struct wlr_buffer;

void virtual_display_create_global(struct wl_display *display);

// The luma of one of its NV12 buffers, which the chroma follows. NULL for any other buffer.
const uint8_t *nv12_buffer_bytes(struct wlr_buffer *buffer, size_t *stride);

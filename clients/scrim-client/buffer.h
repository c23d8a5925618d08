// The wl_buffers of one surface.
#pragma once

#include "clients/scrim-client/canvas.h"
#include "clients/scrim-client/client.h"

enum memory {
	MEMORY_SHM, // sealed against shrinking
	MEMORY_UNSEALED,
	MEMORY_UDMABUF,
	MEMORY_PIXEL, // a single-pixel buffer
};

struct buffer_kind {
	int width, height;
	uint32_t format; // a DRM fourcc
	enum memory memory;
};

struct buffer {
	struct surface *surface;
	struct wl_list link;
	struct buffer_kind kind;
	struct wl_buffer *proxy;
	struct zwp_linux_buffer_params_v1 *params;
	int fd;
	uint8_t *bytes;
	size_t stride, size;
	struct rect stale;
	bool busy;
	bool truncated; // it must not be touched again
};

// One of the surface's buffers, or a new one, that holds its canvas. It is marked busy.
struct buffer *buffer_get(
	struct surface *surface, const struct buffer_kind *kind, struct error *error);
void buffers_destroy(struct wl_list *pool);

// The wl_buffers of one surface.
#include "clients/scrim-client/buffer.h"

#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/surface.h"
#include "linux-dmabuf-v1-client-protocol.h"
#include "scrim-virtual-display-v1-client-protocol.h"
#include "single-pixel-buffer-v1-client-protocol.h"
#include "util/alloc.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/udmabuf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static size_t round_up(size_t value, size_t step) {
	return (value + step - 1) / step * step;
}

static void buffer_destroy(struct buffer *buffer) {
	if (buffer->proxy) {
		wl_buffer_destroy(buffer->proxy);
	}
	if (buffer->params) {
		zwp_linux_buffer_params_v1_destroy(buffer->params);
	}
	if (buffer->bytes != MAP_FAILED) {
		munmap(buffer->bytes, buffer->size);
	}
	close(buffer->fd);
	wl_list_remove(&buffer->link);
	free(buffer);
}

void buffers_destroy(struct wl_list *pool) {
	struct buffer *buffer, *next;
	wl_list_for_each_safe(buffer, next, pool, link) {
		buffer_destroy(buffer);
	}
}

// Software GL reads whole tiles, so a dmabuf is padded in both directions.
static size_t padded_rows(const struct buffer_kind *kind) {
	return kind->memory == MEMORY_UDMABUF ? round_up(kind->height, 64) : (size_t)kind->height;
}

static bool share_udmabuf(struct client *client, struct buffer *buffer, struct error *error) {
	const struct buffer_kind *kind = &buffer->kind;
	if (!client_needs(client, dmabuf, error)) {
		return false;
	}
	int device = open("/dev/udmabuf", O_RDWR | O_CLOEXEC);
	if (device < 0) {
		return fail(error, "cannot open /dev/udmabuf: %s", strerror(errno));
	}
	struct zwp_linux_buffer_params_v1 *params = zwp_linux_dmabuf_v1_create_params(client->dmabuf);
	int fd = ioctl(device, UDMABUF_CREATE,
		&(struct udmabuf_create){buffer->fd, UDMABUF_FLAGS_CLOEXEC, 0, buffer->size});
	bool ok = fd >= 0 || fail(error, "cannot make a udmabuf: %s", strerror(errno));
	size_t size = buffer->stride * padded_rows(kind);
	for (uint32_t plane = 0; ok && plane < buffer->size / size; plane++) {
		zwp_linux_buffer_params_v1_add(
			params, fd, plane, plane * size, buffer->stride, 0, DRM_FORMAT_MOD_LINEAR);
	}
	if (ok) {
		close(fd);
	}
	buffer->proxy = ok ? zwp_linux_buffer_params_v1_create_immed(
							 params, kind->width, kind->height, kind->format, 0)
					   : NULL;
	buffer->params = params; // kept, so that an error on it can be named
	close(device);
	return ok;
}

static bool share_pixel(struct client *client, struct buffer *buffer, struct error *error) {
	if (!client_needs(client, single_pixels, error)) {
		return false;
	}
	uint32_t pixel = buffer->surface->canvas.picture.pixels[0], unit = UINT32_MAX / 255;
	buffer->proxy = wp_single_pixel_buffer_manager_v1_create_u32_rgba_buffer(client->single_pixels,
		(pixel >> 16 & 0xff) * unit, (pixel >> 8 & 0xff) * unit, (pixel & 0xff) * unit,
		(pixel >> 24) * unit);
	buffer->truncated = true; // its colour cannot change
	return true;
}

static bool share_memory(struct client *client, struct buffer *buffer, struct error *error) {
	const struct buffer_kind *kind = &buffer->kind;
	if (kind->memory == MEMORY_PIXEL) {
		return share_pixel(client, buffer, error);
	}
	if (kind->format == DRM_FORMAT_NV12 && client->virtual_display) {
		buffer->proxy = scrim_virtual_display_v1_create_nv12_buffer(client->virtual_display,
			buffer->fd, kind->width, kind->height, (int32_t)buffer->stride);
		return true;
	}
	uint32_t format = kind->format == DRM_FORMAT_ARGB8888 ? WL_SHM_FORMAT_ARGB8888 : kind->format;
	format = kind->format == DRM_FORMAT_XRGB8888 ? WL_SHM_FORMAT_XRGB8888 : format;
	struct wl_shm_pool *pool = wl_shm_create_pool(client->shm, buffer->fd, (int32_t)buffer->size);
	buffer->proxy = wl_shm_pool_create_buffer(
		pool, 0, kind->width, kind->height, (int32_t)buffer->stride, format);
	wl_shm_pool_destroy(pool);
	return true;
}

static void handle_release(void *data, struct wl_buffer *proxy) {
	struct buffer *buffer = data;
	buffer->busy = false;
	surface_log(buffer->surface, "released");
}

static struct buffer *buffer_create(
	struct surface *surface, const struct buffer_kind *kind, struct error *error) {
	struct client *client = surface->client;
	static const struct wl_buffer_listener listener = {handle_release};
	bool yuv = kind->format == DRM_FORMAT_NV12, dmabuf = kind->memory == MEMORY_UDMABUF;
	size_t depth = kind->format == DRM_FORMAT_RGB565 ? 2 : 4;
	struct buffer *buffer = xcalloc(1, sizeof(*buffer));
	wl_list_insert(&surface->buffers, &buffer->link);
	buffer->surface = surface;
	buffer->kind = *kind;
	buffer->stale = (struct rect){0, 0, kind->width, kind->height};
	buffer->stride = round_up(kind->width * (yuv ? 1 : depth), dmabuf ? 256 : 4);
	buffer->size = round_up(buffer->stride * padded_rows(kind) * (yuv ? 2 : 1), 4096);
	buffer->fd = memfd_create("scrim-client", MFD_CLOEXEC | MFD_ALLOW_SEALING);
	bool ok = buffer->fd >= 0 && ftruncate(buffer->fd, (off_t)buffer->size) == 0 &&
		(kind->memory == MEMORY_UNSEALED || fcntl(buffer->fd, F_ADD_SEALS, F_SEAL_SHRINK) == 0);
	buffer->bytes = ok ? mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, buffer->fd, 0)
					   : MAP_FAILED;
	ok = buffer->bytes != MAP_FAILED || fail(error, "cannot make a buffer: %s", strerror(errno));
	if (!ok ||
		!(dmabuf ? share_udmabuf(client, buffer, error) : share_memory(client, buffer, error))) {
		buffer_destroy(buffer);
		return NULL;
	}
	wl_buffer_add_listener(buffer->proxy, &listener, buffer);
	return buffer;
}

// BT.709, limited range, as Scrim takes it.
static void store_nv12(struct buffer *buffer, int x, int y, int red, int green, int blue) {
	buffer->bytes[y * buffer->stride + x] = 16 + ((47 * red + 157 * green + 16 * blue + 128) >> 8);
	uint8_t *chroma =
		buffer->bytes + (padded_rows(&buffer->kind) + y / 2) * buffer->stride + (x & ~1);
	chroma[0] = (32896 - 26 * red - 86 * green + 112 * blue) >> 8;
	chroma[1] = (32896 + 112 * red - 102 * green - 10 * blue) >> 8;
}

static void store_row(struct buffer *buffer, const uint32_t *pixels, int start, int y, int count) {
	uint32_t format = buffer->kind.format;
	void *row = buffer->bytes + y * buffer->stride;
	if (format == DRM_FORMAT_ARGB8888 || format == DRM_FORMAT_XRGB8888) {
		memcpy((uint32_t *)row + start, pixels + start, count * sizeof(*pixels));
		return;
	}
	for (int x = start; x < start + count; x++) {
		int red = (int)(pixels[x] >> 16 & 0xff), green = (int)(pixels[x] >> 8 & 0xff),
			blue = (int)(pixels[x] & 0xff);
		if (format == DRM_FORMAT_NV12) {
			store_nv12(buffer, x, y, red, green, blue);
		} else if (format == DRM_FORMAT_RGB565) {
			((uint16_t *)row)[x] = red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
		} else {
			((uint32_t *)row)[x] = (pixels[x] & 0xff00ff00) | blue << 16 | red;
		}
	}
}

struct buffer *buffer_get(
	struct surface *surface, const struct buffer_kind *kind, struct error *error) {
	const struct canvas *canvas = &surface->canvas;
	struct buffer *buffer, *next, *chosen = NULL;
	wl_list_for_each_safe(buffer, next, &surface->buffers, link) {
		bool fits = !buffer->truncated && memcmp(&buffer->kind, kind, sizeof(*kind)) == 0;
		// Pixels of NV12 share their chroma, so a part of it cannot be stored alone.
		buffer->stale = fits && kind->format != DRM_FORMAT_NV12
			? rect_union(buffer->stale, canvas->damage)
			: (struct rect){0, 0, buffer->kind.width, buffer->kind.height};
		if (!buffer->busy && !fits) {
			buffer_destroy(buffer);
		} else if (!buffer->busy) {
			chosen = buffer;
		}
	}
	chosen = chosen ? chosen : buffer_create(surface, kind, error);
	if (!chosen) {
		return NULL;
	}
	const struct rect *stale = &chosen->stale;
	for (int y = stale->y; y < stale->y + stale->height; y++) {
		store_row(chosen, canvas->picture.pixels + (size_t)y * canvas->picture.width, stale->x, y,
			stale->width);
	}
	chosen->stale = (struct rect){0};
	chosen->busy = true;
	return chosen;
}

// The server side of scrim-virtual-display-v1.
//
// A renderer reads an NV12 buffer as RGB, much as it samples a YUV dmabuf through EGL.
#include "protocols/virtual_display.h"

#include "protocols/commit_fences.h"
#include "protocols/surface_extension.h"
#include "scrim-virtual-display-v1-protocol.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wlr/interfaces/wlr_buffer.h>

#define MAX_NV12_SIDE 8192

struct nv12_buffer {
	struct wlr_buffer base;
	struct wl_resource *resource; // NULL once the client has destroyed it
	struct wlr_shm_attributes shm;
	uint8_t *bytes;
	size_t size;
	uint32_t *rgb; // made when it is first read, and freed when the buffer is released
	struct wl_listener release;
};

static struct nv12_buffer *nv12_from(struct wlr_buffer *base) {
	struct nv12_buffer *buffer = wl_container_of(base, buffer, base);
	return buffer;
}

static uint32_t to_byte(int fixed) {
	return clamp_int(fixed + (1 << 15), 0, 255 << 16) >> 16;
}

// BT.709 in limited range, with 16 bits after the point.
static void convert(struct nv12_buffer *buffer) {
	size_t stride = buffer->shm.stride;
	uint32_t *pixel = buffer->rgb;
	for (int y = 0; y < buffer->base.height; y++) {
		const uint8_t *chroma = buffer->bytes + (buffer->base.height + y / 2) * stride;
		for (int x = 0; x < buffer->base.width; x++) {
			int luma = 76309 * (buffer->bytes[y * stride + x] - 16);
			int u = chroma[x & ~1] - 128, v = chroma[x | 1] - 128;
			*pixel++ = 0xff000000 | to_byte(luma + 117489 * v) << 16 |
				to_byte(luma - 13975 * u - 34925 * v) << 8 | to_byte(luma + 138438 * u);
		}
	}
}

static bool begin_access(
	struct wlr_buffer *base, uint32_t flags, void **data, uint32_t *format, size_t *stride) {
	struct nv12_buffer *buffer = nv12_from(base);
	*format = DRM_FORMAT_XRGB8888;
	*stride = base->width * sizeof(*buffer->rgb);
	bool converted = buffer->rgb;
	buffer->rgb = converted ? buffer->rgb : malloc(*stride * base->height);
	if (!converted && buffer->rgb) {
		convert(buffer);
	}
	*data = buffer->rgb;
	return buffer->rgb && flags == WLR_BUFFER_DATA_PTR_ACCESS_READ;
}

static void end_access(struct wlr_buffer *base) {
}

static bool get_shm(struct wlr_buffer *base, struct wlr_shm_attributes *attributes) {
	*attributes = nv12_from(base)->shm;
	return true;
}

static void buffer_destroy(struct wlr_buffer *base) {
	struct nv12_buffer *buffer = nv12_from(base);
	listener_remove(&buffer->release);
	munmap(buffer->bytes, buffer->size);
	close(buffer->shm.fd);
	free(buffer->rgb);
	free(buffer);
}

static const struct wlr_buffer_impl buffer_impl = {
	.destroy = buffer_destroy,
	.get_shm = get_shm,
	.begin_data_ptr_access = begin_access,
	.end_data_ptr_access = end_access,
};

static const struct wl_buffer_interface buffer_implementation = {resource_handle_destroy};

const uint8_t *nv12_buffer_bytes(struct wlr_buffer *buffer, size_t *stride) {
	if (buffer->impl != &buffer_impl) {
		return NULL;
	}
	*stride = nv12_from(buffer)->shm.stride;
	return nv12_from(buffer)->bytes;
}

static void handle_release(struct wl_listener *listener, void *data) {
	struct nv12_buffer *buffer = wl_container_of(listener, buffer, release);
	free(buffer->rgb);
	buffer->rgb = NULL;
	if (buffer->resource) {
		wl_buffer_send_release(buffer->resource);
	}
}

static void handle_resource_destroy(struct wl_resource *resource) {
	struct nv12_buffer *buffer = wl_resource_get_user_data(resource);
	buffer->resource = NULL;
	wlr_buffer_drop(&buffer->base);
}

static void *map_sealed(int fd, size_t size) {
	int seals = fcntl(fd, F_GET_SEALS);
	struct stat status;
	return seals >= 0 && seals & F_SEAL_SHRINK && fstat(fd, &status) == 0 &&
			(size_t)status.st_size >= size
		? mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0)
		: MAP_FAILED;
}

static void handle_create_nv12_buffer(struct wl_client *client, struct wl_resource *display,
	uint32_t id, int fd, int width, int height, int stride) {
	bool fits = width > 0 && height > 0 && width <= MAX_NV12_SIDE && height <= MAX_NV12_SIDE &&
		stride >= width && stride % 2 == 0;
	size_t size = fits ? (size_t)stride * (height + (height + 1) / 2) : 0;
	void *bytes = fits ? map_sealed(fd, size) : MAP_FAILED;
	if (bytes == MAP_FAILED) {
		close(fd);
		wl_resource_post_error(display, SCRIM_VIRTUAL_DISPLAY_V1_ERROR_INVALID_BUFFER,
			"the file is not a sealed NV12 picture of that size");
		return;
	}
	struct nv12_buffer *buffer = xcalloc(1, sizeof(*buffer));
	*buffer = (struct nv12_buffer){
		.shm = {fd, DRM_FORMAT_NV12, width, height, stride}, .bytes = bytes, .size = size};
	wlr_buffer_init(&buffer->base, &buffer_impl, width, height);
	listener_add(&buffer->release, &buffer->base.events.release, handle_release);
	buffer->resource =
		resource_bind(client, &wl_buffer_interface, 1, id, &buffer_implementation, buffer);
	if (buffer->resource) {
		wl_resource_set_destructor(buffer->resource, handle_resource_destroy);
	} else {
		wlr_buffer_drop(&buffer->base);
	}
}

static void handle_set_fence(
	struct wl_client *client, struct wl_resource *display, struct wl_resource *surface, int fd) {
	commit_fences_wait_for(wlr_surface_from_resource(surface), fd);
	close(fd);
}

static void bind_display(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	static const struct scrim_virtual_display_v1_interface implementation = {
		resource_handle_destroy, handle_create_nv12_buffer, handle_set_fence};
	resource_bind(client, &scrim_virtual_display_v1_interface, version, id, &implementation, NULL);
}

static bool is_instance(struct wl_resource *resource) {
	return wl_resource_instance_of(resource, &wl_buffer_interface, &buffer_implementation);
}

static struct wlr_buffer *from_resource(struct wl_resource *resource) {
	return &((struct nv12_buffer *)wl_resource_get_user_data(resource))->base;
}

void virtual_display_create_global(struct wl_display *display) {
	static const struct wlr_buffer_resource_interface interface = {
		"scrim_nv12", is_instance, from_resource};
	wlr_buffer_register_resource_interface(&interface);
	allocated(
		wl_global_create(display, &scrim_virtual_display_v1_interface, 1, NULL, bind_display));
}

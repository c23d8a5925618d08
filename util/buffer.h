#pragma once

#include <drm_fourcc.h>
#include <wlr/types/wlr_buffer.h>

struct buffer_format {
	uint32_t format; // DRM_FORMAT_INVALID if the buffer is neither a dmabuf nor shared memory
	uint64_t modifier;
	bool dmabuf;
};

static inline struct buffer_format buffer_get_format(struct wlr_buffer *buffer) {
	struct wlr_dmabuf_attributes dmabuf;
	struct wlr_shm_attributes shm;
	if (wlr_buffer_get_dmabuf(buffer, &dmabuf)) {
		return (struct buffer_format){dmabuf.format, dmabuf.modifier, true};
	}
	return (struct buffer_format){
		wlr_buffer_get_shm(buffer, &shm) ? shm.format : DRM_FORMAT_INVALID, DRM_FORMAT_MOD_LINEAR,
		false};
}

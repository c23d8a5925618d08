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

// The formats that video decoders give.
static inline bool format_is_yuv(uint32_t format) {
	switch (format) {
	case DRM_FORMAT_NV12:
	case DRM_FORMAT_NV21:
	case DRM_FORMAT_NV16:
	case DRM_FORMAT_P010:
	case DRM_FORMAT_P012:
	case DRM_FORMAT_P016:
	case DRM_FORMAT_YUV420:
	case DRM_FORMAT_YVU420:
	case DRM_FORMAT_YUV444:
	case DRM_FORMAT_YUYV:
	case DRM_FORMAT_UYVY:
		return true;
	default:
		return false;
	}
}

// A wlr_buffer's format and modifier.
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

// The same layout with its alpha channel ignored. Other formats stay as they are.
static inline uint32_t format_without_alpha(uint32_t format) {
	switch (format) {
	case DRM_FORMAT_ARGB8888:
		return DRM_FORMAT_XRGB8888;
	case DRM_FORMAT_ABGR8888:
		return DRM_FORMAT_XBGR8888;
	case DRM_FORMAT_ARGB2101010:
		return DRM_FORMAT_XRGB2101010;
	case DRM_FORMAT_ABGR2101010:
		return DRM_FORMAT_XBGR2101010;
	default:
		return format;
	}
}

// The formats that video decoders and cameras give.
static inline bool format_is_yuv(uint32_t format) {
	switch (format) {
	case DRM_FORMAT_NV12:
	case DRM_FORMAT_NV21:
	case DRM_FORMAT_NV16:
	case DRM_FORMAT_NV61:
	case DRM_FORMAT_NV24:
	case DRM_FORMAT_NV42:
	case DRM_FORMAT_NV15:
	case DRM_FORMAT_NV20:
	case DRM_FORMAT_NV30:
	case DRM_FORMAT_P010:
	case DRM_FORMAT_P030:
	case DRM_FORMAT_P210:
	case DRM_FORMAT_P012:
	case DRM_FORMAT_P016:
	case DRM_FORMAT_YUV420:
	case DRM_FORMAT_YVU420:
	case DRM_FORMAT_YUV422:
	case DRM_FORMAT_YVU422:
	case DRM_FORMAT_YUV444:
	case DRM_FORMAT_YVU444:
	case DRM_FORMAT_AYUV:
	case DRM_FORMAT_XYUV8888:
	case DRM_FORMAT_Y210:
	case DRM_FORMAT_Y212:
	case DRM_FORMAT_Y216:
	case DRM_FORMAT_Y410:
	case DRM_FORMAT_XVYU2101010:
	case DRM_FORMAT_YVYU:
	case DRM_FORMAT_VYUY:
	case DRM_FORMAT_YUYV:
	case DRM_FORMAT_UYVY:
		return true;
	default:
		return false;
	}
}

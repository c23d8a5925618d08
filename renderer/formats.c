// The pixel formats that both renderers draw from shared memory.
#include "renderer/formats.h"

#include "util/alloc.h"

#include <drm_fourcc.h>

const struct pixel_format pixel_formats[] = {
	{DRM_FORMAT_ARGB8888, PIXMAN_a8r8g8b8, PIXMAN_x8r8g8b8},
	{DRM_FORMAT_XRGB8888, PIXMAN_x8r8g8b8, PIXMAN_x8r8g8b8},
	{DRM_FORMAT_ABGR8888, PIXMAN_a8b8g8r8, PIXMAN_x8b8g8r8},
	{DRM_FORMAT_XBGR8888, PIXMAN_x8b8g8r8, PIXMAN_x8b8g8r8},
	{DRM_FORMAT_ABGR2101010, PIXMAN_a2b10g10r10, PIXMAN_x2b10g10r10},
	{DRM_FORMAT_XBGR2101010, PIXMAN_x2b10g10r10, PIXMAN_x2b10g10r10},
	{DRM_FORMAT_RGB565, PIXMAN_r5g6b5, PIXMAN_r5g6b5},
};
const size_t pixel_format_count = LENGTH(pixel_formats);

const struct pixel_format *pixel_format_find(uint32_t drm) {
	for (size_t i = 0; i < pixel_format_count; i++) {
		if (pixel_formats[i].drm == drm) {
			return &pixel_formats[i];
		}
	}
	return NULL;
}

// Imports YUV dmabufs as BT.709 in limited range. wlroots' import names neither, and leaves the
// colours to the driver.
#include "renderer/gles2/gles2.h"
#include "util/alloc.h"
#include "util/buffer.h"

#include <EGL/eglext.h>
#include <GLES2/gl2ext.h>
#include <stdlib.h>

struct yuv_texture {
	struct wlr_addon addon; // on the buffer
	struct wl_list link;
	struct gles2 *gles2;
	EGLImageKHR image;
	GLuint texture; // 0 remembers a refusal
};

static void handle_buffer_destroy(struct wlr_addon *addon) {
	struct yuv_texture *yuv = wl_container_of(addon, yuv, addon);
	if (yuv->image && gles2_enter(yuv->gles2)) {
		glDeleteTextures(1, &yuv->texture);
		((PFNEGLDESTROYIMAGEKHRPROC)eglGetProcAddress("eglDestroyImageKHR"))(
			eglGetCurrentDisplay(), yuv->image);
	}
	wlr_addon_finish(addon);
	wl_list_remove(&yuv->link);
	free(yuv);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_yuv_texture",
	.destroy = handle_buffer_destroy,
};

static EGLint *add_plane(EGLint *next, const struct wlr_dmabuf_attributes *dmabuf, int plane) {
	// Each plane's three attributes follow one another, as do the two of its modifier.
	EGLint first = plane < 3 ? EGL_DMA_BUF_PLANE0_FD_EXT + 3 * plane : EGL_DMA_BUF_PLANE3_FD_EXT;
	const EGLint values[] = {dmabuf->fd[plane], (EGLint)dmabuf->offset[plane],
		(EGLint)dmabuf->stride[plane], (EGLint)dmabuf->modifier, (EGLint)(dmabuf->modifier >> 32)};
	for (int i = 0; i < (dmabuf->modifier == DRM_FORMAT_MOD_INVALID ? 3 : 5); i++) {
		*next++ = i < 3 ? first + i : EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT + 2 * plane + i - 3;
		*next++ = values[i];
	}
	return next;
}

static void import(struct yuv_texture *yuv, const struct wlr_dmabuf_attributes *dmabuf) {
	EGLint attributes[10 + 10 * WLR_DMABUF_MAX_PLANES + 1] = {EGL_WIDTH, dmabuf->width, EGL_HEIGHT,
		dmabuf->height, EGL_LINUX_DRM_FOURCC_EXT, (EGLint)dmabuf->format,
		EGL_YUV_COLOR_SPACE_HINT_EXT, EGL_ITU_REC709_EXT, EGL_SAMPLE_RANGE_HINT_EXT,
		EGL_YUV_NARROW_RANGE_EXT};
	EGLint *next = attributes + 10;
	for (int plane = 0; plane < dmabuf->n_planes; plane++) {
		next = add_plane(next, dmabuf, plane);
	}
	*next = EGL_NONE;
	yuv->image = ((PFNEGLCREATEIMAGEKHRPROC)eglGetProcAddress("eglCreateImageKHR"))(
		eglGetCurrentDisplay(), EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, NULL, attributes);
	if (yuv->image) {
		glGenTextures(1, &yuv->texture);
		glBindTexture(GL_TEXTURE_EXTERNAL_OES, yuv->texture);
		((PFNGLEGLIMAGETARGETTEXTURE2DOESPROC)eglGetProcAddress("glEGLImageTargetTexture2DOES"))(
			GL_TEXTURE_EXTERNAL_OES, yuv->image);
	}
}

GLuint gles2_yuv_texture(struct gles2 *gles2, struct wlr_buffer *buffer) {
	struct wlr_dmabuf_attributes dmabuf;
	if (!wlr_buffer_get_dmabuf(buffer, &dmabuf) || !format_is_yuv(dmabuf.format)) {
		return 0;
	}
	struct wlr_addon *addon = wlr_addon_find(&buffer->addons, gles2, &addon_interface);
	struct yuv_texture *yuv = NULL;
	if (addon) {
		yuv = wl_container_of(addon, yuv, addon);
		return yuv->texture;
	}
	yuv = xcalloc(1, sizeof(*yuv));
	yuv->gles2 = gles2;
	import(yuv, &dmabuf);
	wlr_addon_init(&yuv->addon, &buffer->addons, gles2, &addon_interface);
	wl_list_insert(&gles2->yuv_textures, &yuv->link);
	return yuv->texture;
}

void gles2_free_yuv_textures(struct gles2 *gles2) {
	struct yuv_texture *yuv, *next;
	wl_list_for_each_safe(yuv, next, &gles2->yuv_textures, link) {
		handle_buffer_destroy(&yuv->addon);
	}
}

// Tells when the GPU has finished what it has been given.
#include "renderer/gles2/gles2.h"

#include <EGL/eglext.h>
#include <string.h>
#include <unistd.h>

void gles2_fence_init(struct gles2_fence *fence) {
	*fence = (struct gles2_fence){.fd = -1};
	const char *extensions = eglQueryString(eglGetCurrentDisplay(), EGL_EXTENSIONS);
	if (extensions && strstr(extensions, "EGL_ANDROID_native_fence_sync")) {
		fence->create = (PFNEGLCREATESYNCKHRPROC)eglGetProcAddress("eglCreateSyncKHR");
		fence->destroy = (PFNEGLDESTROYSYNCKHRPROC)eglGetProcAddress("eglDestroySyncKHR");
		fence->export =
			(PFNEGLDUPNATIVEFENCEFDANDROIDPROC)eglGetProcAddress("eglDupNativeFenceFDANDROID");
	}
}

void gles2_fence_finish(struct gles2_fence *fence) {
	if (fence->fd >= 0) {
		close(fence->fd);
	}
	fence->fd = -1;
}

int gles2_get_fence(struct renderer *renderer) {
	struct gles2 *gles2 = gles2_from(renderer);
	struct gles2_fence *fence = &gles2->fence;
	if (!fence->outdated || !gles2_enter(gles2)) {
		return fence->fd;
	}
	gles2_fence_finish(fence);
	fence->outdated = false;
	EGLDisplay display = eglGetCurrentDisplay();
	EGLSyncKHR sync =
		fence->create ? fence->create(display, EGL_SYNC_NATIVE_FENCE_ANDROID, NULL) : NULL;
	if (sync) {
		glFlush();
		fence->fd = fence->export(display, sync);
		fence->destroy(display, sync);
	}
	if (fence->fd < 0) {
		glFinish();
	}
	return fence->fd;
}

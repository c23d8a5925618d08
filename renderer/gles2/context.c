// Gets a GLES2 context: on a GPU through wlroots, or without one from Mesa's llvmpipe.
#include "renderer/gles2/gles2.h"
#include "util/alloc.h"
#include "util/environment.h"

#include <EGL/eglext.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <virtgpu_drm.h>
#include <wlr/backend.h>
#include <wlr/render/egl.h>
#include <wlr/render/gles2.h>
#include <xf86drm.h>

bool gles2_enter(struct gles2 *gles2) {
	struct wlr_egl *egl = wlr_gles2_renderer_get_egl(gles2->base.importer);
	EGLContext context = wlr_egl_get_context(egl);
	return eglGetCurrentContext() == context ||
		eglMakeCurrent(wlr_egl_get_display(egl), EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

static bool starts_with(const char *text, const char *prefix) {
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

static struct renderer *wrap(struct wlr_renderer *importer, bool on_gpu) {
	if (!importer) {
		return NULL;
	}
	struct gles2 *gles2 = xcalloc(1, sizeof(*gles2));
	gles2->base = (struct renderer){
		.name = "gles2",
		.on_gpu = on_gpu,
		.importer = importer,
		.painter = &gles2_painter,
	};
	if (gles2_enter(gles2)) {
		snprintf(gles2->base.driver, sizeof(gles2->base.driver), "%s, %s",
			(const char *)glGetString(GL_RENDERER), (const char *)glGetString(GL_VERSION));
	}
	if (wlr_gles2_renderer_check_ext(importer, "GL_KHR_robustness")) {
		gles2->get_reset_status = (GLenum(*)(void))eglGetProcAddress("glGetGraphicsResetStatusKHR");
	}
	wl_list_init(&gles2->yuv_textures);
	gles2_fence_init(&gles2->fence);
	return &gles2->base;
}

// Given a render node with no GPU behind it, Mesa draws in software, and EGL does not say so. A
// virtual GPU is a GPU to us, whatever its name says of its host.
static bool is_software(const char *driver) {
	return starts_with(driver, "llvmpipe") || starts_with(driver, "softpipe") ||
		(starts_with(driver, "zink") && strstr(driver, "llvmpipe"));
}

// A virtio-gpu has a render node also when the host gives it no 3D.
static bool is_virtio_without_3d(const char *node) {
	int fd = open(node, O_RDWR | O_CLOEXEC);
	if (fd < 0) {
		return false;
	}
	drmVersion *version = drmGetVersion(fd);
	int has_3d = 1;
	if (version && strcmp(version->name, "virtio_gpu") == 0) {
		drmIoctl(fd, DRM_IOCTL_VIRTGPU_GETPARAM,
			&(struct drm_virtgpu_getparam){VIRTGPU_PARAM_3D_FEATURES, (uintptr_t)&has_3d});
	}
	drmFreeVersion(version);
	close(fd);
	return !has_3d;
}

// Looking first spares a machine with no GPU the cost of loading Mesa, and wlroots' complaints.
static bool has_render_node(void) {
	drmDevicePtr devices[16];
	int count = drmGetDevices2(0, devices, LENGTH(devices));
	bool found = false;
	for (int i = 0; i < count; i++) {
		found |= devices[i]->available_nodes & 1 << DRM_NODE_RENDER &&
			!is_virtio_without_3d(devices[i]->nodes[DRM_NODE_RENDER]);
		drmFreeDevice(&devices[i]);
	}
	return found;
}

struct renderer *gles2_create_on_gpu(struct wlr_backend *backend) {
	if (!has_render_node()) {
		return NULL;
	}
	struct borrowed_variable choice = variable_borrow("WLR_RENDERER", "gles2");
	struct wlr_renderer *importer = wlr_renderer_autocreate(backend);
	variable_return(&choice);
	struct renderer *renderer = wrap(importer, true);
	if (renderer && is_software(renderer->driver)) {
		renderer->painter->destroy(renderer);
		return NULL;
	}
	if (renderer) {
		programs_prepare(&gles2_from(renderer)->programs);
	}
	return renderer;
}

static EGLDisplay find_software_display(void) {
	PFNEGLQUERYDEVICESEXTPROC query_devices =
		(PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
	PFNEGLQUERYDEVICESTRINGEXTPROC query_string =
		(PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
	EGLDeviceEXT devices[16];
	EGLint count = 0;
	if (!query_devices || !query_string || !query_devices(LENGTH(devices), devices, &count)) {
		return EGL_NO_DISPLAY;
	}
	for (EGLint i = 0; i < count; i++) {
		const char *extensions = query_string(devices[i], EGL_EXTENSIONS);
		if (extensions && strstr(extensions, "EGL_MESA_device_software")) {
			return eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL);
		}
	}
	return EGL_NO_DISPLAY;
}

struct renderer *gles2_create_in_software(void) {
	EGLDisplay display = find_software_display();
	if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL)) {
		return NULL;
	}
	eglBindAPI(EGL_OPENGL_ES_API);
	static const EGLint attributes[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
	EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
	struct borrowed_variable software = variable_borrow("WLR_RENDERER_ALLOW_SOFTWARE", "1");
	struct wlr_egl *egl = context ? wlr_egl_create_with_context(display, context) : NULL;
	variable_return(&software);
	struct wlr_renderer *importer = egl ? wlr_gles2_renderer_create(egl) : NULL;
	if (!importer) {
		eglTerminate(display);
	}
	return wrap(importer, false);
}

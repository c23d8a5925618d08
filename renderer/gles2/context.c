// Gets a GLES2 context: on a GPU through wlroots, or without one from Mesa's llvmpipe.
#include "renderer/gles2/gles2.h"
#include "util/alloc.h"
#include "util/environment.h"

#include <EGL/eglext.h>
#include <string.h>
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
	return &gles2->base;
}

// Looking first spares a machine with no GPU the cost of loading Mesa, and wlroots' complaints.
static bool has_render_node(void) {
	drmDevicePtr devices[16];
	int count = drmGetDevices2(0, devices, LENGTH(devices));
	bool found = false;
	for (int i = 0; i < count; i++) {
		found |= devices[i]->available_nodes & 1 << DRM_NODE_RENDER;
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
	return wrap(importer, true);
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

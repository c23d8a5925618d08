// The KMS framebuffers of the buffers that one output's overlays show.
#include "compositor/display/kms/framebuffer.h"

#include "util/alloc.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <wlr/types/wlr_buffer.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

struct framebuffer {
	struct wlr_addon addon; // on the buffer
	struct wl_list link;
	int fd;
	uint32_t id; // 0 remembers a refusal
};

static void handle_buffer_destroy(struct wlr_addon *addon) {
	struct framebuffer *framebuffer = wl_container_of(addon, framebuffer, addon);
	if (framebuffer->id) {
		drmModeRmFB(framebuffer->fd, framebuffer->id);
	}
	wlr_addon_finish(addon);
	wl_list_remove(&framebuffer->link);
	free(framebuffer);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_kms_framebuffer",
	.destroy = handle_buffer_destroy,
};

void kms_framebuffers_init(struct kms_framebuffers *framebuffers, int fd, bool modifiers) {
	*framebuffers = (struct kms_framebuffers){.fd = fd, .modifiers = modifiers};
	wl_list_init(&framebuffers->all);
}

void kms_framebuffers_clear(struct kms_framebuffers *framebuffers) {
	struct framebuffer *framebuffer, *next;
	wl_list_for_each_safe(framebuffer, next, &framebuffers->all, link) {
		handle_buffer_destroy(&framebuffer->addon);
	}
}

// Handles are not counted, and the planes of a buffer often share one.
static void close_handles(int fd, const uint32_t handles[static WLR_DMABUF_MAX_PLANES]) {
	for (int i = 0; i < WLR_DMABUF_MAX_PLANES; i++) {
		bool first = handles[i];
		for (int earlier = 0; earlier < i; earlier++) {
			first &= handles[earlier] != handles[i];
		}
		if (first) {
			drmCloseBufferHandle(fd, handles[i]);
		}
	}
}

static uint32_t import(const struct kms_framebuffers *framebuffers, struct wlr_buffer *buffer) {
	struct wlr_dmabuf_attributes dmabuf;
	if (!wlr_buffer_get_dmabuf(buffer, &dmabuf)) {
		return 0;
	}
	// A driver without modifiers lists only the linear one, and takes that for granted.
	bool explicit = framebuffers->modifiers && dmabuf.modifier != DRM_FORMAT_MOD_INVALID;
	uint32_t handles[WLR_DMABUF_MAX_PLANES] = {0}, strides[WLR_DMABUF_MAX_PLANES] = {0},
			 offsets[WLR_DMABUF_MAX_PLANES] = {0}, id = 0;
	uint64_t modifiers[WLR_DMABUF_MAX_PLANES] = {0};
	bool ok = true;
	for (int i = 0; ok && i < dmabuf.n_planes; i++) {
		ok = drmPrimeFDToHandle(framebuffers->fd, dmabuf.fd[i], &handles[i]) == 0;
		strides[i] = dmabuf.stride[i];
		offsets[i] = dmabuf.offset[i];
		modifiers[i] = explicit ? dmabuf.modifier : 0;
	}
	ok = ok &&
		drmModeAddFB2WithModifiers(framebuffers->fd, dmabuf.width, dmabuf.height, dmabuf.format,
			handles, strides, offsets, modifiers, &id, explicit ? DRM_MODE_FB_MODIFIERS : 0) == 0;
	close_handles(framebuffers->fd, handles);
	return ok ? id : 0;
}

uint32_t kms_framebuffer_for(struct kms_framebuffers *framebuffers, struct wlr_buffer *buffer) {
	struct wlr_addon *addon = wlr_addon_find(&buffer->addons, framebuffers, &addon_interface);
	struct framebuffer *framebuffer = NULL;
	if (addon) {
		framebuffer = wl_container_of(addon, framebuffer, addon);
		return framebuffer->id;
	}
	framebuffer = xcalloc(1, sizeof(*framebuffer));
	framebuffer->fd = framebuffers->fd;
	framebuffer->id = import(framebuffers, buffer);
	wlr_addon_init(&framebuffer->addon, &buffer->addons, framebuffers, &addon_interface);
	wl_list_insert(&framebuffers->all, &framebuffer->link);
	return framebuffer->id;
}

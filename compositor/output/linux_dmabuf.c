// linux-dmabuf, and the feedback that leads a client to buffers that a plane can show.
#include "compositor/output/linux_dmabuf.h"

#include "compositor/composition/surface_content.h"
#include "compositor/display/display_controller.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "linux-dmabuf-v1-protocol.h"
#include "protocols/syncobj.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/listener.h"

#include <linux/magic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <wlr/backend.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_drm.h>
#include <wlr/types/wlr_linux_dmabuf_v1.h>

// New feedback makes a client reallocate, so it must have been due for this many of its frames.
#define DEBOUNCE_FRAMES 20

struct dmabuf {
	struct outputs *outputs;
	struct wlr_linux_dmabuf_v1 *global;
	struct syncobj *syncobj; // NULL if the device has no timelines
	dev_t device;
	struct wl_listener composed;
};

// What one surface has been told.
struct advice {
	struct wlr_addon addon;
	const struct output *scanout_on; // only compared; NULL for the default feedback
	int frames_due;
};

static void handle_surface_destroy(struct wlr_addon *addon) {
	struct advice *advice = wl_container_of(addon, advice, addon);
	wlr_addon_finish(addon);
	free(advice);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_dmabuf_advice",
	.destroy = handle_surface_destroy,
};

static struct advice *advice_for(struct wlr_surface *surface) {
	struct wlr_addon *addon = wlr_addon_find(&surface->addons, NULL, &addon_interface);
	struct advice *advice = NULL;
	if (addon) {
		return wl_container_of(addon, advice, addon);
	}
	advice = xcalloc(1, sizeof(*advice));
	wlr_addon_init(&advice->addon, &surface->addons, NULL, &addon_interface);
	return advice;
}

static const struct wlr_drm_format_set *drawable_formats(const struct outputs *outputs) {
	return wlr_renderer_get_texture_formats(outputs->renderer->importer, WLR_BUFFER_CAP_DMABUF);
}

// Adds those of `formats` that we could draw too. False if there are none.
static bool add_tranche(const struct dmabuf *dmabuf, struct wlr_linux_dmabuf_feedback_v1 *feedback,
	dev_t device, uint32_t flags, const struct wlr_drm_format_set *formats) {
	struct wlr_linux_dmabuf_feedback_v1_tranche *tranche =
		allocated(wlr_linux_dmabuf_feedback_add_tranche(feedback));
	tranche->target_device = device;
	tranche->flags = flags;
	return wlr_drm_format_set_intersect(
		&tranche->formats, formats, drawable_formats(dmabuf->outputs));
}

static bool device_of(int fd, dev_t *device) {
	struct stat status;
	if (fd < 0 || fstat(fd, &status) != 0) {
		return false;
	}
	*device = status.st_rdev;
	return true;
}

static void send_scanout_feedback(
	const struct dmabuf *dmabuf, struct wlr_surface *surface, const struct display *display) {
	struct wlr_linux_dmabuf_feedback_v1 feedback = {.main_device = dmabuf->device};
	dev_t card = 0;
	if (device_of(wlr_backend_get_drm_fd(display->output->backend), &card) &&
		add_tranche(dmabuf, &feedback, card, ZWP_LINUX_DMABUF_FEEDBACK_V1_TRANCHE_FLAGS_SCANOUT,
			display->scanout_formats) &&
		add_tranche(dmabuf, &feedback, dmabuf->device, 0, drawable_formats(dmabuf->outputs))) {
		wlr_linux_dmabuf_v1_set_surface_feedback(dmabuf->global, surface, &feedback);
	}
	wlr_linux_dmabuf_feedback_v1_finish(&feedback);
}

static void advise(
	const struct dmabuf *dmabuf, const struct output *output, const struct layer *layer) {
	const struct display *display = output->scheduler.composer.display;
	const struct layer_plan *plan =
		frame_plan_for(&output->scheduler.composer.strategy.plan, layer);
	const struct output *scanout_on = plan->suits_plane && display->scanout_formats ? output : NULL;
	struct wlr_surface *surface = layer->content->surface;
	struct advice *advice = advice_for(surface);
	advice->frames_due = advice->scanout_on == scanout_on ? 0 : advice->frames_due + 1;
	if (advice->frames_due < DEBOUNCE_FRAMES) {
		return;
	}
	advice->scanout_on = scanout_on;
	advice->frames_due = 0;
	if (scanout_on) {
		send_scanout_feedback(dmabuf, surface, display);
	} else {
		wlr_linux_dmabuf_v1_set_surface_feedback(dmabuf->global, surface, NULL);
	}
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct dmabuf *dmabuf = wl_container_of(listener, dmabuf, composed);
	const struct composed_event *event = data;
	const struct layer_list *list = &event->output->scheduler.composer.list;
	for (size_t i = 0; event->presented && list->committed && i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		if (layer->committed && layer_buffer(layer) &&
			buffer_get_format(layer_buffer(layer)).dmabuf &&
			content_home(layer->content) == layer) {
			advise(dmabuf, event->output, layer);
		}
	}
}

// Any buffer may have to be drawn some day, and only now can its client be told that it will not
// do.
static bool can_be_drawn(struct wlr_dmabuf_attributes *attributes, void *data) {
	const struct dmabuf *dmabuf = data;
	// Software GL maps whatever file it is given, and a client could shrink any but a real dmabuf.
	for (int i = 0; i < attributes->n_planes; i++) {
		struct statfs filesystem;
		if (fstatfs(attributes->fd[i], &filesystem) != 0 || filesystem.f_type != DMA_BUF_MAGIC) {
			return false;
		}
	}
	struct wlr_texture *texture =
		wlr_texture_from_dmabuf(dmabuf->outputs->renderer->importer, attributes);
	bool imported = texture;
	wlr_texture_destroy(texture);
	return imported;
}

static int get_drawing_fence(void *data) {
	const struct dmabuf *dmabuf = data;
	return dmabuf->outputs->renderer ? renderer_get_fence(dmabuf->outputs->renderer) : -1;
}

struct dmabuf *dmabuf_create(struct wl_display *display, struct outputs *outputs) {
	struct renderer *renderer = outputs->renderer;
	int fd = renderer->on_gpu ? wlr_renderer_get_drm_fd(renderer->importer)
							  : wlr_backend_get_drm_fd(outputs->backend->all);
	struct dmabuf *dmabuf = xcalloc(1, sizeof(*dmabuf));
	dmabuf->outputs = outputs;
	struct wlr_linux_dmabuf_feedback_v1 feedback = {0};
	if (drawable_formats(outputs) && device_of(fd, &dmabuf->device) &&
		add_tranche(dmabuf, &feedback, dmabuf->device, 0, drawable_formats(outputs))) {
		feedback.main_device = dmabuf->device;
		dmabuf->global = wlr_linux_dmabuf_v1_create(display, 4, &feedback);
	}
	wlr_linux_dmabuf_feedback_v1_finish(&feedback);
	if (!dmabuf->global) {
		free(dmabuf);
		return NULL;
	}
	if (renderer->on_gpu) {
		wlr_drm_create(display, renderer->importer); // VA-API finds its device through this
	}
	wlr_linux_dmabuf_v1_set_check_dmabuf_callback(dmabuf->global, can_be_drawn, dmabuf);
	dmabuf->syncobj = syncobj_create(display, fd, get_drawing_fence, dmabuf);
	listener_add(&dmabuf->composed, &outputs->events.composed, handle_composed);
	return dmabuf;
}

void dmabuf_destroy(struct dmabuf *dmabuf) {
	if (dmabuf) {
		listener_remove(&dmabuf->composed);
		syncobj_destroy(dmabuf->syncobj);
		free(dmabuf);
	}
}

// Screenshots and recordings, and keeping protected windows out of them.
//
// wlroots captures the buffer that an output's commit signal names. The filter listens first, and
// can name another in the event, so there is no commit by which a capture could get round it.
#include "compositor/output/capture.h"

#include "compositor/composition/composer.h"
#include "compositor/composition/screenshot.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <wlr/render/swapchain.h>
#include <wlr/types/wlr_export_dmabuf_v1.h>
#include <wlr/types/wlr_screencopy_v1.h>

#define BUFFERS_KEPT SECOND

struct wlr_export_dmabuf_manager_v1 *capture_create_globals(struct wl_display *display) {
	allocated(wlr_screencopy_manager_v1_create(display));
	return allocated(wlr_export_dmabuf_manager_v1_create(display));
}

// An exported buffer stays with its client, who could read whatever is drawn into it later.
static bool needs_own_buffer(const struct capture_filter *filter) {
	const struct layer_list *list = &filter->composer->list;
	bool needs = false;
	for (size_t i = 0; i < list->count; i++) {
		needs |= list->stack[i] && list->stack[i]->no_capture;
	}
	const struct wlr_export_dmabuf_frame_v1 *frame;
	wl_list_for_each(frame, &filter->exports->frames, link) {
		needs |= frame->output == list->output;
	}
	return needs;
}

static void free_buffers(struct capture_filter *filter) {
	wlr_buffer_unlock(filter->state.buffer);
	wlr_swapchain_destroy(filter->swapchain);
	filter->state.buffer = NULL;
	filter->swapchain = NULL;
}

// Locked. NULL if it cannot be drawn.
static struct wlr_buffer *draw(struct capture_filter *filter, struct wlr_output *output) {
	const struct wlr_swapchain *swapchain = filter->swapchain;
	if (swapchain &&
		(swapchain->allocator != output->allocator || swapchain->width != output->width ||
			swapchain->height != output->height)) {
		free_buffers(filter);
	}
	if (!filter->swapchain && output->swapchain) {
		filter->swapchain = wlr_swapchain_create(
			output->allocator, output->width, output->height, &output->swapchain->format);
	}
	struct wlr_buffer *buffer =
		filter->swapchain ? wlr_swapchain_acquire(filter->swapchain, NULL) : NULL;
	if (buffer && !snapshot_draw(filter->composer, buffer, false)) {
		wlr_buffer_unlock(buffer);
		return NULL;
	}
	return buffer;
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct capture_filter *filter = wl_container_of(listener, filter, commit);
	struct wlr_output_event_commit *event = data;
	if (!event->output->attach_render_locks ||
		!(event->state->committed & WLR_OUTPUT_STATE_BUFFER) || !needs_own_buffer(filter)) {
		if (filter->swapchain && clock_now() - filter->used_at > BUFFERS_KEPT) {
			free_buffers(filter);
		}
		return;
	}
	// A modeset shows no layers yet, and those in the list were laid out for the old mode.
	bool is_modeset = event->state->committed & (WLR_OUTPUT_STATE_MODE | WLR_OUTPUT_STATE_ENABLED);
	struct wlr_buffer *buffer = is_modeset ? NULL : draw(filter, event->output);
	wlr_buffer_unlock(filter->state.buffer);
	filter->state = *event->state;
	filter->state.buffer = buffer;
	filter->state.committed &= buffer ? ~0U : ~(uint32_t)WLR_OUTPUT_STATE_BUFFER;
	filter->used_at = clock_now();
	event->state = &filter->state;
}

void capture_filter_init(struct capture_filter *filter, struct composer *composer,
	const struct wlr_export_dmabuf_manager_v1 *exports) {
	*filter = (struct capture_filter){.composer = composer, .exports = exports};
	listener_add(&filter->commit, &composer->list.output->events.commit, handle_commit);
}

void capture_filter_finish(struct capture_filter *filter) {
	listener_remove(&filter->commit);
	free_buffers(filter);
}

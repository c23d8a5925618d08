// What the compositor says about a surface's frames and buffers.
#include "clients/scrim-client/feedback.h"

#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/surface.h"
#include "linux-dmabuf-v1-client-protocol.h"
#include "presentation-time-client-protocol.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct feedback {
	struct surface *surface;
	struct wl_list link;
	struct wp_presentation_feedback *proxy;
};

static void feedback_destroy(struct feedback *feedback) {
	wp_presentation_feedback_destroy(feedback->proxy);
	wl_list_remove(&feedback->link);
	free(feedback);
}

static void handle_sync_output(
	void *data, struct wp_presentation_feedback *proxy, struct wl_output *output) {
}

static void handle_presented(void *data, struct wp_presentation_feedback *proxy,
	uint32_t seconds_high, uint32_t seconds_low, uint32_t nanoseconds, uint32_t refresh,
	uint32_t sequence_high, uint32_t sequence_low, uint32_t flags) {
	struct feedback *feedback = data;
	surface_log(feedback->surface, "presented %s",
		flags & WP_PRESENTATION_FEEDBACK_KIND_ZERO_COPY ? "zero-copy" : "copied");
	feedback_destroy(feedback);
}

static void handle_discarded(void *data, struct wp_presentation_feedback *proxy) {
	struct feedback *feedback = data;
	surface_log(feedback->surface, "discarded");
	feedback_destroy(feedback);
}

static void handle_frame(void *data, struct wl_callback *callback, uint32_t time) {
	struct surface *surface = data;
	wl_callback_destroy(callback);
	surface->frame = NULL;
	surface_log(surface, "frame");
}

static int dispatch_dmabuf(const void *unused, void *proxy, uint32_t opcode,
	const struct wl_message *message, union wl_argument *args) {
	struct surface *surface = wl_proxy_get_user_data(proxy);
	if (strcmp(message->name, "format_table") == 0) {
		close(args[0].h);
	} else if (strcmp(message->name, "tranche_flags") == 0) {
		surface->scanout_offered |= args[0].u & ZWP_LINUX_DMABUF_FEEDBACK_V1_TRANCHE_FLAGS_SCANOUT;
	} else if (strcmp(message->name, "done") == 0) {
		surface_log(
			surface, "dmabuf-feedback %s", surface->scanout_offered ? "scanout" : "default");
		surface->scanout_offered = false;
	}
	return 0;
}

void feedback_request(struct surface *surface) {
	static const struct wl_callback_listener frame_listener = {handle_frame};
	static const struct wp_presentation_feedback_listener listener = {
		handle_sync_output, handle_presented, handle_discarded};
	struct client *client = surface->client;
	if (!surface->frame) {
		surface->frame = wl_surface_frame(surface->wl);
		wl_callback_add_listener(surface->frame, &frame_listener, surface);
	}
	if (client->presentation) {
		struct feedback *feedback = xcalloc(1, sizeof(*feedback));
		feedback->surface = surface;
		feedback->proxy = wp_presentation_feedback(client->presentation, surface->wl);
		wp_presentation_feedback_add_listener(feedback->proxy, &listener, feedback);
		wl_list_insert(&surface->feedbacks, &feedback->link);
	}
	if (surface->memory == MEMORY_UDMABUF && !surface->watches_dmabuf && client->dmabuf &&
		zwp_linux_dmabuf_v1_get_version(client->dmabuf) >=
			ZWP_LINUX_DMABUF_V1_GET_SURFACE_FEEDBACK_SINCE_VERSION) {
		struct zwp_linux_dmabuf_feedback_v1 *proxy =
			zwp_linux_dmabuf_v1_get_surface_feedback(client->dmabuf, surface->wl);
		wl_proxy_add_dispatcher((struct wl_proxy *)proxy, dispatch_dmabuf, NULL, surface);
		surface_keep(surface, proxy);
		surface->watches_dmabuf = true;
	}
}

void feedback_finish(struct surface *surface) {
	if (surface->frame) {
		wl_callback_destroy(surface->frame);
	}
	struct feedback *feedback, *next;
	wl_list_for_each_safe(feedback, next, &surface->feedbacks, link) {
		feedback_destroy(feedback);
	}
}

// Keeps requests from crashing wlroots 0.18, or making it leak.
#include "compositor/guard/request_checks.h"

#include <sys/socket.h>
#include <unistd.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/types/wlr_screencopy_v1.h>
#include <wlr/types/wlr_xdg_shell.h>

#define FRAME_ALREADY_USED 0

// wlroots would put the popup in the grab's list a second time.
static void guard_second_grab(const struct wl_protocol_logger_message *message) {
	struct wlr_xdg_popup *popup = wlr_xdg_popup_from_resource(message->resource);
	if (popup && popup->seat) {
		wl_resource_post_error(
			message->resource, XDG_POPUP_ERROR_INVALID_GRAB, "the popup has grabbed already");
		wlr_xdg_popup_destroy(popup);
	}
}

// It would follow a popup that is its own ancestor round and round.
static void guard_popup_loop(const struct wl_protocol_logger_message *message) {
	const struct wlr_xdg_surface *child = wlr_xdg_surface_from_resource(message->resource);
	struct wlr_surface *elder = child ? request_popup_parent(message) : NULL;
	while (elder && elder != child->surface) {
		const struct wlr_xdg_popup *role = wlr_xdg_popup_try_from_wlr_surface(elder);
		elder = role ? role->parent : NULL;
	}
	if (elder) {
		wl_resource_post_error(child->client->resource, XDG_WM_BASE_ERROR_INVALID_POPUP_PARENT,
			"a popup cannot be its own ancestor");
		request_argument(message, 1)->o = NULL;
	}
}

static bool fits(const struct wlr_screencopy_frame_v1 *frame, struct wlr_buffer *buffer) {
	struct wlr_dmabuf_attributes dmabuf;
	struct wlr_shm_attributes shm;
	bool format_fits = wlr_buffer_get_dmabuf(buffer, &dmabuf)
		? dmabuf.format == frame->dmabuf_format
		: wlr_buffer_get_shm(buffer, &shm) && shm.format == frame->shm_format &&
			shm.stride == frame->shm_stride;
	return format_fits && buffer->width == frame->box.width && buffer->height == frame->box.height;
}

// When wlroots refuses a buffer it keeps its lock on it, and so a file descriptor, for ever. Given
// something that is no buffer at all, it refuses without taking one.
static void guard_capture(const struct wl_protocol_logger_message *message) {
	const struct wlr_screencopy_frame_v1 *frame = wl_resource_get_user_data(message->resource);
	struct wlr_buffer *buffer =
		frame ? wlr_buffer_try_from_resource(request_object(message, 0)) : NULL;
	if (buffer && frame->buffer) {
		wl_resource_post_error(message->resource, FRAME_ALREADY_USED, "the frame has been used");
	}
	if (buffer && (frame->buffer || !fits(frame, buffer))) {
		request_argument(message, 0)->o = (struct wl_object *)message->resource;
	}
	wlr_buffer_unlock(buffer);
}

// It keeps both descriptors when it refuses a listener.
static void guard_listener(const struct wl_protocol_logger_message *message) {
	int32_t *listen_fd = &request_argument(message, 1)->h;
	int32_t *close_fd = &request_argument(message, 2)->h;
	int listening = 0;
	if (getsockopt(*listen_fd, SOL_SOCKET, SO_ACCEPTCONN, &listening,
			&(socklen_t){sizeof(listening)}) != 0 ||
		!listening) {
		close(*listen_fd);
		close(*close_fd);
		*listen_fd = *close_fd = -1;
	}
}

// It takes a popup that has been dismissed for a live one. With the layer surface gone it looks no
// further.
static void guard_layer_popup(const struct wl_protocol_logger_message *message) {
	struct wlr_layer_surface_v1 *layer = wlr_layer_surface_v1_from_resource(message->resource);
	if (layer && !wlr_xdg_popup_from_resource(request_object(message, 0))) {
		wl_resource_post_error(message->resource, ZWLR_LAYER_SURFACE_V1_ERROR_INVALID_SURFACE_STATE,
			"the popup has been dismissed");
		wlr_layer_surface_v1_destroy(layer);
	}
}

const struct request_check wlroots_workarounds[] = {
	{"xdg_popup", "grab", guard_second_grab},
	{"xdg_surface", "get_popup", guard_popup_loop},
	{"zwlr_screencopy_frame_v1", "copy", guard_capture},
	{"zwlr_screencopy_frame_v1", "copy_with_damage", guard_capture},
	{"wp_security_context_manager_v1", "create_listener", guard_listener},
	{"zwlr_layer_surface_v1", "get_popup", guard_layer_popup},
	{0},
};

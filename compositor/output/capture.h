// Screenshots and recordings, and keeping protected windows out of them.
#pragma once

#include <wlr/types/wlr_output.h>

struct composer;
struct wlr_export_dmabuf_manager_v1;

// The globals last as long as the display.
struct wlr_export_dmabuf_manager_v1 *capture_create_globals(struct wl_display *display);

struct capture_filter {
	// private
	struct composer *composer;
	const struct wlr_export_dmabuf_manager_v1 *exports;
	struct wlr_swapchain *swapchain; // NULL between captures
	struct wlr_output_state state; // what captures are told was committed; its buffer is locked
	int64_t used_at;
	struct wl_listener commit;
};

// Call before the output can be captured.
void capture_filter_init(struct capture_filter *filter, struct composer *composer,
	const struct wlr_export_dmabuf_manager_v1 *exports);
void capture_filter_finish(struct capture_filter *filter);

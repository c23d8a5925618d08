// The server side of scrim-brightness-v1. It carries requests and outcomes, and decides nothing.
#pragma once

#include "scrim-brightness-v1-protocol.h"

#include <stdbool.h>

struct wlr_surface;

#define BRIGHTNESS_FULL 10000

struct brightness_request {
	bool set;
	uint32_t level; // 0 to BRIGHTNESS_FULL
};

struct brightness_outcome {
	enum scrim_brightness_v1_status status;
	uint32_t level;
	enum scrim_brightness_v1_reason reason;
	enum scrim_brightness_v1_device device;
};

struct brightness_manager {
	struct {
		struct wl_signal new_object; // struct wlr_surface
	} events;

	// private
	struct wl_global *global;
};

// Finish it after the clients have gone.
void brightness_manager_init(struct brightness_manager *manager, struct wl_display *display);
void brightness_manager_finish(struct brightness_manager *manager);

// What the surface has committed.
struct brightness_request brightness_get_request(struct wlr_surface *surface);

// Does nothing if the surface has no object, or has been told the same.
void brightness_send_outcome(struct wlr_surface *surface, const struct brightness_outcome *outcome);

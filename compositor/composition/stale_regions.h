// What each buffer of a swapchain has missed since it was last brought up to date.
#pragma once

#include <pixman.h>
#include <wayland-util.h>

struct wlr_buffer;

struct stale_regions {
	// private
	struct wl_list buffers;
};

void stale_regions_init(struct stale_regions *regions);
// Forgets every buffer, so that all of each is stale.
void stale_regions_clear(struct stale_regions *regions);

void stale_regions_add(struct stale_regions *regions, const pixman_region32_t *damage);

// The caller takes from it what it repairs. At first it is the whole buffer.
pixman_region32_t *stale_region_of(struct stale_regions *regions, struct wlr_buffer *buffer);

// Buffers of ours that planes show in place of shared memory or a colour. The CPU writes them.
#pragma once

#include "compositor/composition/plane_config.h"

struct wlr_allocator;

struct scanout_copies {
	int64_t pixels; // written; the caller resets it

	// private
	struct wlr_output *output;
	struct wlr_allocator *allocator; // made when it is first needed
	struct wl_list all;
};

void scanout_copies_init(struct scanout_copies *copies, struct wlr_output *output);
void scanout_copies_finish(struct scanout_copies *copies);

// Gives a layer's plane a buffer that is up to date, and lays the plane out for it. It may be
// called again in the same frame. False if there is no such buffer to be had.
bool scanout_copies_update(
	struct scanout_copies *copies, struct plane *plane, enum plane_source source, bool primary);

// Ends a frame: frees those that it does not show. With NULL, that is all.
void scanout_copies_keep(struct scanout_copies *copies, const struct plane_config *config);

// What the schedulers of all outputs share.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct wlr_scene_tree;

struct timing_state {
	struct wlr_scene_tree *scene;
	bool planes;
	int64_t leaving_until; // a VT switch is under way, so planes stay off; 0 once it is over
	double busy_rate; // as in struct busy_layers
	bool late; // compose just before the vblank
	int64_t flatten_after; // 0 for never
	bool session_active;
	uint64_t mark; // counts up, to tell what was composed after some moment
};

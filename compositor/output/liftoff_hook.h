// Reads and polices libliftoff's plane allocation, which wlroots 0.18 keeps to itself.
#pragma once

#include "compositor/composition/planner.h"

#include <stdint.h>

struct plane_ids {
	uint32_t at[64];
	size_t count;
};

// The KMS objects of one CRTC.
struct liftoff_map {
	uint32_t fb_property; // FB_ID
	struct plane_ids own; // all that it could use
	uint32_t primary;
	struct plane_ids overlays; // those that lie above the primary plane
};

struct liftoff_watch {
	const struct liftoff_map *map;
	size_t count; // overlays that the coming state lights; they are its first layers
	bool veto; // fail the commit unless every one gets a plane

	bool understood; // libliftoff ran, on layers that we could pair with ours
	bool accepted[MAX_PLANES];
};

// Watches the tests and commits that follow, until it is called with NULL.
void liftoff_hook_watch(struct liftoff_watch *watch);

// How long libliftoff may search for planes for overlays.
void liftoff_hook_set_search_time(int64_t nanoseconds);

// Whether any commit so far has come through the hook.
bool liftoff_hook_is_called(void);

// Shares out the overlays that several CRTCs can use. It is a pure function over plain structs.
#pragma once

#include "compositor/display/kms/plane.h"

#include <stddef.h>

struct kms_claim {
	plane_set reachable;
	plane_set held; // lit, or waiting for the flip that turns them off
	int wanted; // how many its scene could use
	plane_set available; // out: for its next frame. None is held by another

	// private
	plane_set dealt;
};

void kms_share(struct kms_claim *const *claims, size_t count);

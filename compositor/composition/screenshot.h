// Draws an output's layers into memory, with no planes.
#pragma once

#include "util/picture.h"

#include <stdbool.h>

struct composer;

// Draws the last frame's layers and the cursor from nothing, all client, with no cache. It is the
// picture that planes and partial repaints must equal, and taking it changes neither.
bool snapshot_take(struct composer *composer, struct picture *picture);

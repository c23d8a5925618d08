// Draws an output's layers into memory, with no planes.
#pragma once

#include "util/picture.h"

#include <stdbool.h>

struct composer;
struct wlr_buffer;

// Draws the last frame's layers from nothing, all client, with no cache. Protected ones become
// plain boxes. Otherwise it is the picture that planes and partial repaints must equal, and drawing
// it changes neither. A cursor that is on its own plane is drawn only with `any_cursor`.
bool snapshot_draw(struct composer *composer, struct wlr_buffer *buffer, bool any_cursor);

// The same into memory, with the cursor.
bool snapshot_take(struct composer *composer, struct picture *picture);

// The struct display of each backend.
#pragma once

#include "compositor/composition/display.h"

// For an output that is on. A mode change can give it other planes, and so calls for a new one.
struct display *display_create(struct wlr_output *output);
void display_destroy(struct display *display);

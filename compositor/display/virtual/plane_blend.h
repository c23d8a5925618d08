// Blends a virtual display's planes, as its controller would.
#pragma once

#include "util/picture.h"

#include <stdbool.h>

struct wlr_output;

// Blends a virtual display's planes into the picture that its panel would show.
bool panel_blend(struct wlr_output *output, struct picture *picture);

// The KEY=VALUE words that make and change surfaces.
#pragma once

#include "clients/scrim-client/surface.h"

bool property_set(struct surface *surface, char *word, struct error *error);

// These ask for a new object, whether or not the surface has one.
struct scrim_effects_v1 *property_new_effects(struct surface *surface, struct error *error);
struct scrim_brightness_v1 *property_new_brightness(struct surface *surface, struct error *error);

// "X,Y,WxH"
bool parse_rect(const char *text, struct rect *rect, struct error *error);

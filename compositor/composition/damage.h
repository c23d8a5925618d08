// What must be redrawn in the client target.
#pragma once

#include <pixman.h>

struct layer_list;

// Compares the layers that the plan puts in the target with those it held, adds the difference to
// `damage`, and invalidates the backdrops that the difference reaches.
void damage_collect(struct layer_list *list, pixman_region32_t *damage);

// The list of windows that shows during Alt+Tab.
#pragma once

#include "compositor/osd/panel.h"

// Shows it as the shell has it now, or hides it.
void window_list_update(struct panel *panel);

// The window listed at a point in the layout, or NULL.
struct window *window_list_at(const struct panel *panel, double x, double y);

// The title bar and border that we put around a window that wants them.
#pragma once

#include "compositor/shell/title_bar.h"
#include "compositor/shell/window.h"

extern const float shadow_color[4];

// By the window's state and the config.
struct insets decoration_insets(const struct window *window);

// Makes, updates or destroys a mapped window's decoration, to match its `insets`.
void decoration_update(struct window *window);
void decoration_destroy(struct window *window);

struct decoration_hit {
	uint32_t edges; // enum wlr_edges; to resize by
	enum title_button button; // if there are no edges; with no button it is the title
};

// For a point in the layout that is on the decoration.
struct decoration_hit decoration_hit(const struct window *window, double x, double y);

// Lights up the button that the pointer is over.
void decoration_hover(struct window *window, enum title_button button);

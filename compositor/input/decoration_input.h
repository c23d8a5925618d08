// The pointer on a window's decoration: hovering, its buttons, and where a drag may begin.
#pragma once

#include "compositor/shell/decoration.h"

struct decoration_input {
	struct window *hovered;
	struct window *pressed; // on `button`, or else last clicked on its title
	enum title_button button;
	uint32_t pressed_at;
};

// `window` is the one whose decoration is under the pointer, or NULL. Returns the cursor's shape.
const char *decoration_input_hover(
	struct decoration_input *input, struct window *window, double x, double y);

// True if a drag should begin, by `*edges`.
bool decoration_input_press(struct decoration_input *input, struct window *window, double x,
	double y, uint32_t time, uint32_t *edges);
// A button acts if it is released where it was pressed.
void decoration_input_release(
	struct decoration_input *input, struct window *window, double x, double y);

void decoration_input_forget(struct decoration_input *input, const struct window *window);

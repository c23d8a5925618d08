// The pointer on a window's decoration: hovering, its buttons, and where a drag may begin.
#pragma once

#include "compositor/shell/decoration.h"

struct frame_input {
	struct window *hovered;
	struct window *pressed; // on `button`, or else last clicked on its title
	enum title_button button;
	uint32_t pressed_at;
};

// `window` is the one whose decoration is under the pointer, or NULL. Returns the cursor's shape.
const char *frame_input_hover(struct frame_input *input, struct window *window, double x, double y);

// True if a drag should begin, by `*edges`.
bool frame_input_press(struct frame_input *input, struct window *window, double x, double y,
	uint32_t time, uint32_t *edges);
// A button acts if it is released where it was pressed.
void frame_input_release(struct frame_input *input, struct window *window, double x, double y);

void frame_input_forget(struct frame_input *input, const struct window *window);

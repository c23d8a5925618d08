// The pointer on a window's decoration: hovering, its buttons, and where a drag may begin.
#include "compositor/input/decoration_input.h"

#include "compositor/shell/decoration.h"
#include "compositor/shell/window_actions.h"

#include <wlr/xcursor.h>

#define DOUBLE_CLICK_MS 400

static void toggle_maximized(struct window *window) {
	window_set_tile(window, window->tile == TILE_MAXIMIZED ? TILE_NONE : TILE_MAXIMIZED);
}

const char *decoration_input_hover(
	struct decoration_input *input, struct window *window, double x, double y) {
	if (input->hovered && input->hovered != window) {
		decoration_hover(input->hovered, BUTTON_NONE);
	}
	input->hovered = window;
	struct decoration_hit hit = window ? decoration_hit(window, x, y) : (struct decoration_hit){0};
	if (window) {
		decoration_hover(window, hit.button);
	}
	return hit.edges ? wlr_xcursor_get_resize_name(hit.edges) : "default";
}

bool decoration_input_press(struct decoration_input *input, struct window *window, double x,
	double y, uint32_t time, uint32_t *edges) {
	struct decoration_hit hit = decoration_hit(window, x, y);
	bool on_title = !hit.edges && !hit.button;
	bool again = on_title && input->pressed == window && time - input->pressed_at < DOUBLE_CLICK_MS;
	input->pressed = again || hit.edges ? NULL : window;
	input->button = hit.button;
	input->pressed_at = time;
	if (again) {
		toggle_maximized(window);
	}
	*edges = hit.edges;
	return !again && !hit.button;
}

void decoration_input_release(
	struct decoration_input *input, struct window *window, double x, double y) {
	enum title_button button = input->button;
	if (!button) {
		return;
	}
	bool same = window && window == input->pressed && decoration_hit(window, x, y).button == button;
	input->pressed = NULL;
	input->button = BUTTON_NONE;
	if (same && button == BUTTON_CLOSE) {
		window->impl->close(window);
	} else if (same && button == BUTTON_MINIMIZE) {
		window_set_minimized(window, true);
	} else if (same) {
		toggle_maximized(window);
	}
}

void decoration_input_forget(struct decoration_input *input, const struct window *window) {
	input->hovered = input->hovered == window ? NULL : input->hovered;
	input->pressed = input->pressed == window ? NULL : input->pressed;
}

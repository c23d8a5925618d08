// Draws a title bar, with pango and cairo.
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct wlr_buffer;

// From the right-hand end.
enum title_button {
	BUTTON_NONE,
	BUTTON_CLOSE,
	BUTTON_MAXIMIZE,
	BUTTON_MINIMIZE,
};

struct title_bar {
	char *text; // a client's; any bytes
	char *font; // as pango describes one
	int width, height; // logical
	float scale;
	uint32_t background, foreground;
	enum title_button hover;
	int buttons; // how many
	bool maximized;
};

// Loads no font. `font` may be NULL.
int title_bar_height(const char *font);

// Opaque. NULL if it is too large. The caller drops it.
struct wlr_buffer *title_bar_draw(const struct title_bar *bar);

enum title_button title_bar_button_at(const struct title_bar *bar, double x);

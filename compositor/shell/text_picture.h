// An opaque picture with text in it, drawn with cairo and pango.
#pragma once

#include <pango/pangocairo.h>
#include <stdbool.h>
#include <stdint.h>

struct wlr_buffer;

struct text_picture {
	struct wlr_buffer *buffer;
	cairo_t *cairo; // in logical pixels
};

// False if it is too large.
bool text_picture_begin(
	struct text_picture *picture, int width, int height, float scale, uint32_t background);
// The caller drops the buffer.
struct wlr_buffer *text_picture_end(struct text_picture *picture);

void text_picture_use_color(cairo_t *cairo, uint32_t color, double alpha);

// One line, cut short at `room`. `text` may be any bytes, and is never markup. The caller unrefs
// it.
PangoLayout *text_picture_line(cairo_t *cairo, const char *font, const char *text, int room);

// An opaque picture with text in it, drawn with cairo and pango.
#include "compositor/shell/text_picture.h"

#include "util/alloc.h"
#include "util/memory_buffer.h"
#include "util/text.h"

#include <math.h>
#include <stdlib.h>

#define LONGEST_TEXT 512
#define LONGEST_SIDE 16384 // in pixels

void text_picture_use_color(cairo_t *cairo, uint32_t color, double alpha) {
	cairo_set_source_rgba(cairo, (color >> 16 & 0xff) / 255.0, (color >> 8 & 0xff) / 255.0,
		(color & 0xff) / 255.0, alpha);
}

bool text_picture_begin(
	struct text_picture *picture, int width, int height, float scale, uint32_t background) {
	width = (int)lround((double)width * scale);
	height = (int)lround((double)height * scale);
	uint32_t *pixels = NULL;
	bool fits = width > 0 && height > 0 && width <= LONGEST_SIDE && height <= LONGEST_SIDE;
	picture->buffer = fits ? memory_buffer_create(width, height, &pixels) : NULL;
	if (!picture->buffer) {
		return false;
	}
	cairo_surface_t *surface = cairo_image_surface_create_for_data(
		(unsigned char *)pixels, CAIRO_FORMAT_ARGB32, width, height, 4 * width);
	cairo_t *cairo = picture->cairo = cairo_create(surface);
	cairo_surface_destroy(surface);
	text_picture_use_color(cairo, background, 1);
	cairo_paint(cairo);
	cairo_scale(cairo, scale, scale);
	// The picture may be turned or scaled, which would smear coloured subpixels.
	cairo_font_options_t *options = cairo_font_options_create();
	cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
	cairo_set_font_options(cairo, options);
	cairo_font_options_destroy(options);
	return true;
}

struct wlr_buffer *text_picture_end(struct text_picture *picture) {
	cairo_destroy(picture->cairo);
	return picture->buffer;
}

PangoLayout *text_picture_line(cairo_t *cairo, const char *font, const char *text, int room) {
	char *start = xformat("%.*s", LONGEST_TEXT, text);
	char *escaped = text_escape(start);
	PangoLayout *layout = pango_cairo_create_layout(cairo);
	PangoFontDescription *description = pango_font_description_from_string(font);
	pango_layout_set_font_description(layout, description);
	pango_layout_set_single_paragraph_mode(layout, TRUE);
	pango_layout_set_auto_dir(layout, FALSE);
	pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
	pango_layout_set_width(layout, room * PANGO_SCALE);
	pango_layout_set_text(layout, escaped, -1);
	pango_font_description_free(description);
	free(escaped);
	free(start);
	return layout;
}

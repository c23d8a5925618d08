// Draws a title bar, with pango and cairo.
#include "compositor/shell/title_bar.h"

#include "util/alloc.h"
#include "util/memory_buffer.h"
#include "util/number.h"
#include "util/text.h"

#include <math.h>
#include <pango/pangocairo.h>
#include <stdlib.h>

#define LONGEST_TITLE 512
#define WIDEST 16384 // in pixels

int title_bar_height(const char *font) {
	PangoFontDescription *description = pango_font_description_from_string(font ? font : "");
	double size = (double)pango_font_description_get_size(description) / PANGO_SCALE;
	size *= pango_font_description_get_size_is_absolute(description) ? 1 : 96.0 / 72;
	pango_font_description_free(description);
	return (int)clamp_double(round(size * 1.25 + 14), 24, 120);
}

enum title_button title_bar_button_at(int width, int height, double x) {
	int index = (int)floor((width - x) / height);
	return index >= 0 && index < 2 ? BUTTON_CLOSE + index : BUTTON_NONE;
}

static void use_color(cairo_t *cairo, uint32_t color, double alpha) {
	cairo_set_source_rgba(cairo, (color >> 16 & 0xff) / 255.0, (color >> 8 & 0xff) / 255.0,
		(color & 0xff) / 255.0, alpha);
}

static void draw_button(cairo_t *cairo, const struct title_bar *bar, enum title_button button) {
	double x = bar->width - (button - 0.5) * bar->height, y = bar->height / 2.0;
	double arm = round(bar->height / 8.0);
	use_color(cairo, bar->foreground, bar->hover == button ? 0.3 : 0.1);
	cairo_arc(cairo, x, y, bar->height * 0.34, 0, 2 * M_PI);
	cairo_fill(cairo);

	use_color(cairo, bar->foreground, 1);
	cairo_set_line_width(cairo, 1.5);
	cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
	cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
	if (button == BUTTON_CLOSE) {
		cairo_move_to(cairo, x - arm, y - arm);
		cairo_line_to(cairo, x + arm, y + arm);
		cairo_move_to(cairo, x - arm, y + arm);
		cairo_line_to(cairo, x + arm, y - arm);
	} else {
		double rise = (bar->maximized ? -arm : arm) / 2;
		cairo_move_to(cairo, x - arm, y + rise);
		cairo_line_to(cairo, x, y - rise);
		cairo_line_to(cairo, x + arm, y + rise);
	}
	cairo_stroke(cairo);
}

// In the middle of the bar while it fits there, and else in all the room that the buttons leave.
static void draw_text(cairo_t *cairo, const struct title_bar *bar) {
	int margin = bar->height / 2,
		room = bar->width - (bar->no_buttons ? margin : 2 * bar->height) - margin;
	if (room <= 0) {
		return;
	}
	char *start = xformat("%.*s", LONGEST_TITLE, bar->text);
	char *text = text_escape(start);
	PangoLayout *layout = pango_cairo_create_layout(cairo);
	PangoFontDescription *font = pango_font_description_from_string(bar->font);
	pango_layout_set_font_description(layout, font);
	pango_layout_set_single_paragraph_mode(layout, TRUE);
	pango_layout_set_auto_dir(layout, FALSE);
	pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
	pango_layout_set_width(layout, room * PANGO_SCALE);
	pango_layout_set_text(layout, text, -1);
	int width = 0, height = 0;
	pango_layout_get_pixel_size(layout, &width, &height);
	use_color(cairo, bar->foreground, 1);
	cairo_move_to(cairo, clamp_int((bar->width - width) / 2, margin, margin + room - width),
		floor((bar->height - height) / 2.0));
	pango_cairo_show_layout(cairo, layout);
	cairo_new_path(cairo);
	pango_font_description_free(font);
	g_object_unref(layout);
	free(text);
	free(start);
}

struct wlr_buffer *title_bar_draw(const struct title_bar *bar) {
	int width = (int)lround((double)bar->width * bar->scale),
		height = (int)lround((double)bar->height * bar->scale);
	uint32_t *pixels = NULL;
	struct wlr_buffer *buffer =
		width > 0 && width <= WIDEST ? memory_buffer_create(width, height, &pixels) : NULL;
	if (!buffer) {
		return NULL;
	}
	cairo_surface_t *surface = cairo_image_surface_create_for_data(
		(unsigned char *)pixels, CAIRO_FORMAT_ARGB32, width, height, 4 * width);
	cairo_t *cairo = cairo_create(surface);
	use_color(cairo, bar->background, 1);
	cairo_paint(cairo);
	cairo_scale(cairo, bar->scale, bar->scale);
	// The picture may be turned or scaled, which would smear coloured subpixels.
	cairo_font_options_t *options = cairo_font_options_create();
	cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
	cairo_set_font_options(cairo, options);
	cairo_font_options_destroy(options);
	draw_text(cairo, bar);
	if (!bar->no_buttons) {
		draw_button(cairo, bar, BUTTON_CLOSE);
		draw_button(cairo, bar, BUTTON_MAXIMIZE);
	}
	cairo_destroy(cairo);
	cairo_surface_destroy(surface);
	return buffer;
}

// Draws a title bar, with pango and cairo.
#include "compositor/shell/title_bar.h"

#include "compositor/shell/text_picture.h"
#include "util/number.h"

#include <math.h>

int title_bar_height(const char *font) {
	PangoFontDescription *description = pango_font_description_from_string(font ? font : "");
	double size = (double)pango_font_description_get_size(description) / PANGO_SCALE;
	size *= pango_font_description_get_size_is_absolute(description) ? 1 : 96.0 / 72;
	pango_font_description_free(description);
	return (int)clamp_double(round(size * 1.25 + 14), 24, 120);
}

enum title_button title_bar_button_at(const struct title_bar *bar, double x) {
	int index = bar->height ? (int)floor((bar->width - x) / bar->height) : -1;
	return index >= 0 && index < bar->buttons ? BUTTON_CLOSE + index : BUTTON_NONE;
}

static void draw_button(cairo_t *cairo, const struct title_bar *bar, enum title_button button) {
	double x = bar->width - (button - 0.5) * bar->height, y = bar->height / 2.0;
	double arm = round(bar->height / 8.0);
	text_picture_use_color(cairo, bar->foreground, bar->hover == button ? 0.3 : 0.1);
	cairo_arc(cairo, x, y, bar->height * 0.34, 0, 2 * M_PI);
	cairo_fill(cairo);

	text_picture_use_color(cairo, bar->foreground, 1);
	cairo_set_line_width(cairo, 1.5);
	cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
	cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
	if (button == BUTTON_CLOSE) {
		cairo_move_to(cairo, x - arm, y - arm);
		cairo_line_to(cairo, x + arm, y + arm);
		cairo_move_to(cairo, x - arm, y + arm);
		cairo_line_to(cairo, x + arm, y - arm);
	} else if (button == BUTTON_MINIMIZE) {
		cairo_move_to(cairo, x - arm, y);
		cairo_line_to(cairo, x + arm, y);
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
		room = bar->width - (bar->buttons ? bar->buttons * bar->height : margin) - margin;
	if (room <= 0) {
		return;
	}
	PangoLayout *layout = text_picture_line(cairo, bar->font, bar->text, room);
	int width = 0, height = 0;
	pango_layout_get_pixel_size(layout, &width, &height);
	text_picture_use_color(cairo, bar->foreground, 1);
	cairo_move_to(cairo, clamp_int((bar->width - width) / 2, margin, margin + room - width),
		floor((bar->height - height) / 2.0));
	pango_cairo_show_layout(cairo, layout);
	cairo_new_path(cairo);
	g_object_unref(layout);
}

struct wlr_buffer *title_bar_draw(const struct title_bar *bar) {
	struct text_picture picture;
	if (!text_picture_begin(&picture, bar->width, bar->height, bar->scale, bar->background)) {
		return NULL;
	}
	draw_text(picture.cairo, bar);
	for (int button = BUTTON_CLOSE; button <= bar->buttons; button++) {
		draw_button(picture.cairo, bar, button);
	}
	return text_picture_end(&picture);
}

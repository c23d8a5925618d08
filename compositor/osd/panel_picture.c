// Lays out and draws the rows of a menu, a list or a notice, in the look of the title bars.
#include "compositor/osd/panel_picture.h"

#include "compositor/shell/text_picture.h"
#include "compositor/shell/title_bar.h"
#include "config/config.h"
#include "util/number.h"

#include <math.h>

#define PADDING 14
#define GAP 18 // between a label and its detail
#define RIM 5 // above and below the rows
#define METER_HEIGHT 14
#define NARROWEST 170
#define WIDEST_TEXT 420

struct pen {
	cairo_t *cairo;
	const char *font;
};

// Rows are in the title bars' font, but not bold.
static PangoLayout *line(const struct pen *pen, const char *text, int room, bool heading) {
	PangoLayout *layout = text_picture_line(pen->cairo, pen->font, text, max_int(room, 1));
	if (!heading) {
		PangoFontDescription *font =
			pango_font_description_copy(pango_layout_get_font_description(layout));
		pango_font_description_set_weight(font, PANGO_WEIGHT_NORMAL);
		pango_layout_set_font_description(layout, font);
		pango_font_description_free(font);
	}
	return layout;
}

// With some slack, as hinting makes text a little wider at some scales.
static int measure(const struct pen *pen, const char *text, bool heading) {
	if (!text) {
		return 0;
	}
	PangoLayout *layout = line(pen, text, WIDEST_TEXT, heading);
	int width = 0;
	pango_layout_get_pixel_size(layout, &width, NULL);
	g_object_unref(layout);
	return width + width / 16 + 2;
}

static void choose_rows(
	struct panel_layout *layout, const struct panel_content *content, struct wlr_box room) {
	int most = max_int((room.height - layout->top - RIM) / layout->row_height, 1);
	int columns = content->scrolls ? 1 : max_int(room.width / NARROWEST, 1);
	layout->count = min_int(content->count, most * columns);
	layout->first = clamp_int(content->selected - most / 2, 0, content->count - layout->count);
	columns = max_int((layout->count + most - 1) / most, 1);
	layout->per_column = (layout->count + columns - 1) / columns;
}

struct panel_layout panel_lay_out(
	const struct panel_content *content, const struct config *config, struct wlr_box room) {
	int bar = title_bar_height(config->font);
	struct panel_layout layout = {.top = content->heading ? bar : 0, .row_height = bar - 6};
	layout.top += content->count ? RIM : 0;
	choose_rows(&layout, content, room);

	cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1);
	struct pen pen = {cairo_create(surface), config->font ? config->font : ""};
	int details = 0;
	for (int i = layout.first; i < layout.first + layout.count; i++) {
		layout.label_width =
			max_int(layout.label_width, measure(&pen, content->rows[i].label, false));
		details = max_int(details, measure(&pen, content->rows[i].detail, false));
	}
	int heading = measure(&pen, content->heading, true);
	cairo_destroy(pen.cairo);
	cairo_surface_destroy(surface);

	int columns = layout.count ? (layout.count + layout.per_column - 1) / layout.per_column : 1;
	int wanted = layout.label_width + (details ? GAP + details : 0) + 2 * PADDING;
	layout.column_width = min_int(
		max_int(wanted, max_int(NARROWEST, heading + 2 * PADDING) / columns), room.width / columns);
	if (layout.column_width < wanted) {
		int kept =
			content->keeps_labels ? min_int(layout.label_width, layout.column_width * 2 / 3) : 0;
		layout.label_width = max_int(kept, layout.label_width * layout.column_width / wanted);
	}
	layout.width = columns * layout.column_width;
	layout.height = layout.top + layout.per_column * layout.row_height +
		(content->count ? RIM : 0) + (content->has_meter ? METER_HEIGHT : 0);
	return layout;
}

int panel_layout_row_at(const struct panel_layout *layout, double x, double y) {
	y -= layout->top;
	if (x < 0 || x >= layout->width || y < 0 || y >= layout->per_column * layout->row_height) {
		return -1;
	}
	int row = (int)x / layout->column_width * layout->per_column + (int)y / layout->row_height;
	return row < layout->count ? layout->first + row : -1;
}

static void fill(const struct pen *pen, struct wlr_box box, uint32_t color, double alpha) {
	text_picture_use_color(pen->cairo, color, alpha);
	cairo_rectangle(pen->cairo, box.x, box.y, box.width, box.height);
	cairo_fill(pen->cairo);
}

static void show(
	const struct pen *pen, const char *text, struct wlr_box box, uint32_t color, bool heading) {
	PangoLayout *layout = line(pen, text, box.width, heading);
	int width = 0, height = 0;
	pango_layout_get_pixel_size(layout, &width, &height);
	text_picture_use_color(pen->cairo, color, 1);
	cairo_move_to(pen->cairo, box.x + (heading ? floor((box.width - width) / 2.0) : 0),
		box.y + floor((box.height - height) / 2.0));
	pango_cairo_show_layout(pen->cairo, layout);
	cairo_new_path(pen->cairo);
	g_object_unref(layout);
}

static void draw_row(const struct pen *pen, const struct panel_content *content,
	const struct panel_layout *layout, const struct config *config, int place) {
	const struct panel_row *row = &content->rows[layout->first + place];
	struct wlr_box box = {place / layout->per_column * layout->column_width,
		layout->top + place % layout->per_column * layout->row_height, layout->column_width,
		layout->row_height};
	bool selected = layout->first + place == content->selected;
	if (selected) {
		fill(pen, box, config->focused.border, 0.55);
	}
	box.x += PADDING;
	box.width -= 2 * PADDING;
	struct wlr_box detail = {box.x + layout->label_width + GAP, box.y,
		box.width - layout->label_width - GAP, box.height};
	box.width = row->detail ? layout->label_width : box.width;
	show(pen, row->label, box, config->focused.text, false);
	if (row->detail) {
		show(pen, row->detail, detail, selected ? config->focused.text : config->unfocused.text,
			false);
	}
}

struct wlr_buffer *panel_draw(const struct panel_content *content,
	const struct panel_layout *layout, const struct config *config, float scale) {
	struct text_picture picture;
	uint32_t background = content->count ? config->unfocused.title : config->focused.title;
	if (!text_picture_begin(&picture, layout->width, layout->height, scale, background)) {
		return NULL;
	}
	struct pen pen = {picture.cairo, config->font ? config->font : ""};
	struct wlr_box inner = {
		PADDING, 0, layout->width - 2 * PADDING, title_bar_height(config->font)};
	if (content->heading) {
		fill(&pen, (struct wlr_box){0, 0, layout->width + 1, inner.height}, config->focused.title,
			1);
		show(&pen, content->heading, inner, config->focused.text, true);
	}
	for (int place = 0; place < layout->count; place++) {
		draw_row(&pen, content, layout, config, place);
	}
	if (content->has_meter) {
		struct wlr_box meter = {PADDING, layout->height - METER_HEIGHT, inner.width, 4};
		fill(&pen, meter, config->focused.text, 0.2);
		meter.width = (int)lround(meter.width * content->meter);
		fill(&pen, meter, config->focused.text, 1);
	}
	return text_picture_end(&picture);
}

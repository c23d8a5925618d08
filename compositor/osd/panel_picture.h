// Lays out and draws the rows of a menu, a list or a notice, in the look of the title bars.
#pragma once

#include <stdbool.h>
#include <wlr/util/box.h>

struct config;
struct wlr_buffer;

// Any bytes. The detail may be NULL.
struct panel_row {
	const char *label, *detail;
};

struct panel_content {
	const char *heading; // may be NULL
	const struct panel_row *rows;
	int count;
	int selected; // -1 for none
	bool scrolls; // rows that do not fit move into view when selected; else they make columns
	bool keeps_labels; // where room is short, the details are cut first
	bool has_meter;
	double meter; // 0 to 1
};

// In logical pixels.
struct panel_layout {
	int width, height;
	int top; // of the first row
	int row_height, column_width, label_width;
	int first, count, per_column; // of the rows that show
};

struct panel_layout panel_lay_out(
	const struct panel_content *content, const struct config *config, struct wlr_box room);

// The row at a point of the panel, or -1.
int panel_layout_row_at(const struct panel_layout *layout, double x, double y);

// NULL if it is too large. The caller drops it.
struct wlr_buffer *panel_draw(const struct panel_content *content,
	const struct panel_layout *layout, const struct config *config, float scale);

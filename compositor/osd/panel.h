// Something of our own in the scene, with a window's corners, border and shadow. While it is hidden
// it holds nothing.
#pragma once

#include "compositor/osd/panel_picture.h"
#include "compositor/shell/scene_descriptor.h"

struct shell;
struct shell_output;

enum panel_place {
	PANEL_CENTRE,
	PANEL_BOTTOM,
	PANEL_AT_POINT,
};

struct panel {
	// The owner sets these:
	struct shell *shell;
	const char *name;
	enum panel_place place;
	int x, y; // the point, in the layout
	bool lets_input_through;

	struct wlr_box box; // in the layout; empty while it is hidden

	// private
	struct scene_descriptor descriptor;
	struct wlr_scene_buffer *picture;
	struct panel_layout layout;
};

static inline bool panel_is_shown(const struct panel *panel) {
	return panel->descriptor.tree;
}

// Shows it, or draws it again. `protected` keeps it out of captures.
void panel_show(struct panel *panel, const struct shell_output *screen,
	const struct panel_content *content, bool protected);
// Shows a tinted box in place of a picture, just beneath `node`.
void panel_show_box(struct panel *panel, struct wlr_box box, struct wlr_scene_node *node);
void panel_hide(struct panel *panel);

// The row at a point in the layout, or -1.
int panel_row_at(const struct panel *panel, double x, double y);

// Something of our own in the scene, with a window's corners, border and shadow.
#include "compositor/osd/panel.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/decoration.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/region.h"

#include <wlr/types/wlr_scene.h>

#define MARGIN 8 // from the edges of the screen
#define BESIDE_POINT 2

static bool takes_no_input(struct wlr_scene_buffer *node, double *x,
	double *y) { // NOLINT(readability-non-const-parameter)
	return false;
}

static struct wlr_scene_node *add_rect(struct panel *panel, struct wlr_box size, uint32_t argb) {
	float color[4];
	render_color(argb, color);
	struct wlr_scene_rect *rect =
		allocated(wlr_scene_rect_create(panel->descriptor.tree, size.width, size.height, color));
	return &rect->node;
}

static void enter_scene(struct panel *panel, struct wlr_scene_tree *parent) {
	descriptor_init(&panel->descriptor, DESCRIPTOR_OTHER, allocated(wlr_scene_tree_create(parent)),
		NULL, panel->name);
}

static void add_border(struct panel *panel) {
	const struct config *config = panel->shell->config;
	struct scene_attributes *attrs = &panel->descriptor.attrs;
	attrs->corner_radius = config->corner_radius;
	attrs->border_width = min_int(config->border_width, 1);
	attrs->border = add_rect(panel, (struct wlr_box){0}, config->focused.border);
}

static void set_box(struct panel *panel, struct wlr_box box) {
	panel->box = box;
	panel->descriptor.attrs.body_width = box.width;
	panel->descriptor.attrs.body_height = box.height;
	wlr_scene_node_set_position(&panel->descriptor.tree->node, box.x, box.y);
	outputs_schedule(panel->shell->outputs);
}

// On the far side of the point if there is room, or else on the near side.
static int beside(int point, int length, int room_start, int room_length) {
	int end = room_start + room_length - length;
	return clamp_int(
		point + BESIDE_POINT <= end ? point + BESIDE_POINT : point - BESIDE_POINT - length,
		room_start, end);
}

static struct wlr_box find_place(const struct panel *panel, struct wlr_box room) {
	struct wlr_box box = {0, 0, panel->layout.width, panel->layout.height};
	if (panel->place == PANEL_AT_POINT) {
		box.x = beside(panel->x, box.width, room.x, room.width);
		box.y = beside(panel->y, box.height, room.y, room.height);
	} else {
		box.x = room.x + (room.width - box.width) / 2;
		box.y = room.y + (room.height - box.height) * (panel->place == PANEL_BOTTOM ? 7 : 4) / 8;
	}
	return box;
}

void panel_show(struct panel *panel, const struct shell_output *screen,
	const struct panel_content *content, bool protected) {
	struct shell *shell = panel->shell;
	struct wlr_box room = box_grow(screen->usable, -MARGIN);
	panel->layout = panel_lay_out(content, shell->config, room);
	struct wlr_buffer *buffer =
		panel_draw(content, &panel->layout, shell->config, screen->output->wlr_output->scale);
	if (!buffer) {
		panel_hide(panel);
		return;
	}
	if (!panel_is_shown(panel)) {
		enter_scene(panel, shell->strata[STRATUM_OSD]);
		struct wlr_scene_tree *tree = panel->descriptor.tree;
		panel->picture = allocated(wlr_scene_buffer_create(tree, NULL));
		panel->picture->point_accepts_input = panel->lets_input_through ? takes_no_input : NULL;
		if (auto_switch_is_on(shell->config->shadows, shell->headless)) {
			struct wlr_scene_rect *shadow =
				allocated(wlr_scene_rect_create(tree, 0, 0, shadow_color));
			panel->descriptor.attrs.shadow = &shadow->node;
		}
		add_border(panel);
	}
	panel->descriptor.attrs.no_capture = protected;
	wlr_scene_buffer_set_buffer(panel->picture, buffer);
	wlr_buffer_drop(buffer);
	wlr_scene_buffer_set_dest_size(panel->picture, panel->layout.width, panel->layout.height);
	set_box(panel, find_place(panel, room));
}

void panel_show_box(struct panel *panel, struct wlr_box box, struct wlr_scene_node *node) {
	if (wlr_box_equal(&box, &panel->box)) {
		return;
	}
	panel_hide(panel);
	enter_scene(panel, node->parent);
	wlr_scene_node_place_below(&panel->descriptor.tree->node, node);
	add_rect(panel, box, (panel->shell->config->focused.border & 0xffffff) | 0x50000000);
	add_border(panel);
	set_box(panel, box);
}

void panel_hide(struct panel *panel) {
	if (panel_is_shown(panel)) {
		descriptor_finish(&panel->descriptor);
		panel->box = (struct wlr_box){0};
		outputs_schedule(panel->shell->outputs);
	}
}

int panel_row_at(const struct panel *panel, double x, double y) {
	return panel_is_shown(panel)
		? panel_layout_row_at(&panel->layout, x - panel->box.x, y - panel->box.y)
		: -1;
}

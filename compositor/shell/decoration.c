// The title bar and border that we put around a window that wants them.
#include "compositor/shell/decoration.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/util/edges.h>

#define GRIP 6 // how far outside the border it can still be grabbed
#define CORNER_GRIP 20

const float shadow_color[4] = {0, 0, 0, 0.36F};

struct decoration {
	struct wlr_scene_rect *grip; // unseen, beneath the window
	struct wlr_scene_buffer *title;
	struct wlr_scene_rect *border;
	struct wlr_scene_rect *shadow; // above the window like the border, so it sandwiches nothing
	enum title_button hover;
	struct title_bar drawn; // it owns the strings
};

struct insets decoration_insets(const struct window *window) {
	struct condition frame = window_rule(window).frame;
	if (!(frame.set ? frame.value : window->wants_decoration) || window->fullscreen) {
		return (struct insets){0};
	}
	const struct config *config = window->shell->config;
	int border = window->tile == TILE_MAXIMIZED ? 0 : config->border_width;
	return (struct insets){border, border + title_bar_height(config->font), border, border};
}

static struct decoration *decoration_create(struct window *window) {
	static const float clear[4] = {0};
	struct wlr_scene_tree *tree = window->descriptor.tree;
	struct decoration *decoration = xcalloc(1, sizeof(*decoration));
	decoration->grip = allocated(wlr_scene_rect_create(tree, 0, 0, clear));
	decoration->title = allocated(wlr_scene_buffer_create(tree, NULL));
	decoration->border = allocated(wlr_scene_rect_create(tree, 0, 0, clear));
	decoration->shadow = allocated(wlr_scene_rect_create(tree, 0, 0, shadow_color));
	wlr_scene_node_lower_to_bottom(&decoration->title->node);
	wlr_scene_node_lower_to_bottom(&decoration->grip->node);
	wlr_scene_node_place_above(&decoration->border->node, &window->surface_tree->node);
	wlr_scene_node_place_above(&decoration->shadow->node, &window->surface_tree->node);
	return decoration;
}

void decoration_destroy(struct window *window) {
	struct decoration *decoration = window->decoration;
	if (!decoration) {
		return;
	}
	wlr_scene_node_destroy(&decoration->grip->node);
	wlr_scene_node_destroy(&decoration->title->node);
	wlr_scene_node_destroy(&decoration->border->node);
	wlr_scene_node_destroy(&decoration->shadow->node);
	free(decoration->drawn.text);
	free(decoration->drawn.font);
	free(decoration);
	window->decoration = NULL;
	struct scene_attributes *attrs = &window->descriptor.attrs;
	attrs->title_height = attrs->border_width = 0;
	attrs->border = attrs->shadow = attrs->pane = NULL;
}

static bool looks_the_same(const struct title_bar *a, const struct title_bar *b) {
	return a->text && a->width == b->width && a->height == b->height && a->scale == b->scale &&
		a->background == b->background && a->foreground == b->foreground && a->hover == b->hover &&
		a->maximized == b->maximized && a->buttons == b->buttons && strcmp(a->text, b->text) == 0 &&
		strcmp(a->font, b->font) == 0;
}

static void update_title(struct window *window, const struct frame_colors *colors) {
	struct decoration *decoration = window->decoration;
	char *font = window->shell->config->font;
	struct title_bar bar = {
		.text = window->title ? window->title : "",
		.font = font ? font : "",
		.width = window->box.width,
		.height = window->descriptor.attrs.title_height,
		.scale = window->screen ? window->screen->output->wlr_output->scale : 1,
		.background = colors->title,
		.foreground = colors->text,
		.hover = decoration->hover,
		.maximized = window->tile == TILE_MAXIMIZED,
		.buttons =
			auto_switch_is_on(window->shell->config->minimize_button, window->shell->headless)
			? BUTTON_MINIMIZE
			: BUTTON_MAXIMIZE,
	};
	if (looks_the_same(&decoration->drawn, &bar)) {
		return;
	}
	struct wlr_buffer *buffer = title_bar_draw(&bar);
	wlr_scene_buffer_set_buffer(decoration->title, buffer);
	wlr_buffer_drop(buffer);
	wlr_scene_buffer_set_dest_size(decoration->title, bar.width, bar.height);
	wlr_scene_node_set_position(&decoration->title->node, 0, -bar.height);
	free(decoration->drawn.text);
	free(decoration->drawn.font);
	decoration->drawn = bar;
	decoration->drawn.text = xstrdup(bar.text);
	decoration->drawn.font = xstrdup(bar.font);
}

void decoration_update(struct window *window) {
	const struct insets *insets = &window->insets;
	if (!insets->top) {
		decoration_destroy(window);
		return;
	}
	window->decoration = window->decoration ? window->decoration : decoration_create(window);
	struct decoration *decoration = window->decoration;
	struct scene_attributes *attrs = &window->descriptor.attrs;
	attrs->border_width = insets->left;
	attrs->title_height = insets->top - insets->left;
	attrs->border = &decoration->border->node;
	attrs->pane = &decoration->grip->node;

	int grip = window->tile ? 0 : GRIP;
	wlr_scene_node_set_position(&decoration->grip->node, -insets->left - grip, -insets->top - grip);
	wlr_scene_rect_set_size(decoration->grip,
		window->box.width + insets->left + insets->right + 2 * grip,
		window->box.height + insets->top + insets->bottom + 2 * grip);

	const struct config *config = window->shell->config;
	bool has_shadow = !window->tile && auto_switch_is_on(config->shadows, window->shell->headless);
	attrs->shadow = has_shadow ? &decoration->shadow->node : NULL;
	const struct frame_colors *colors = window->activated ? &config->focused : &config->unfocused;
	float color[4];
	render_color(window->urgent ? config->urgent_border : colors->border, color);
	wlr_scene_rect_set_color(decoration->border, color);
	update_title(window, colors);
}

static uint32_t edges_beyond(double x, double y, int width, int height, int margin) {
	return (x < margin ? WLR_EDGE_LEFT : 0) |
		(x >= margin && x >= width - margin ? WLR_EDGE_RIGHT : 0) |
		(y < margin ? WLR_EDGE_TOP : 0) |
		(y >= margin && y >= height - margin ? WLR_EDGE_BOTTOM : 0);
}

struct decoration_hit decoration_hit(const struct window *window, double x, double y) {
	int title = window->descriptor.attrs.title_height, width = window->box.width;
	x -= window->box.x;
	y -= window->box.y - title;
	if (edges_beyond(x, y, width, title + window->box.height, 0)) {
		return (struct decoration_hit){
			.edges = edges_beyond(x, y, width, title + window->box.height, CORNER_GRIP)};
	}
	return (struct decoration_hit){
		.button = y < title ? title_bar_button_at(&window->decoration->drawn, x) : BUTTON_NONE};
}

void decoration_hover(struct window *window, enum title_button button) {
	if (window->decoration && window->decoration->hover != button) {
		window->decoration->hover = button;
		decoration_update(window);
		outputs_schedule(window->shell->outputs);
	}
}

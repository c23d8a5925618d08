// The first stage of a frame: the scene, flattened into one output's layer list.
#include "compositor/composition/scene_walk.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/node_to_layer.h"
#include "compositor/composition/occlusion.h"
#include "compositor/composition/scene_attributes.h"
#include "compositor/composition/surface_content.h"
#include "renderer/blur.h"
#include "util/alloc.h"
#include "util/number.h"
#include "util/region.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_scene.h>

// Each can take as much memory and time as the whole output. Those higher up go without.
#define MAX_BLURS 32

static bool looks_the_same(const struct render_layer *a, const struct render_layer *b) {
	bool same_color = true;
	for (size_t i = 0; i < LENGTH(a->color); i++) {
		same_color &= a->color[i] == b->color[i];
	}
	return same_color && wlr_box_equal(&a->box, &b->box) &&
		wlr_fbox_equal(&a->source, &b->source) && a->transform == b->transform &&
		a->opacity == b->opacity && a->blur_opacity == b->blur_opacity &&
		a->shadow_reach == b->shadow_reach && a->opaque_corners == b->opaque_corners &&
		a->shape.ring == b->shape.ring && a->shape.radius == b->shape.radius &&
		wlr_box_equal(&a->shape.box, &b->shape.box) && a->blur_radius == b->blur_radius &&
		pixman_region32_equal(&a->opaque, &b->opaque) &&
		pixman_region32_equal(&a->blur_area, &b->blur_area);
}

static void draw_init(struct render_layer *draw, struct image *image) {
	*draw = (struct render_layer){.image = image};
	pixman_region32_init(&draw->opaque);
	pixman_region32_init(&draw->blur_area);
}

static void set_logical(struct layer *layer, struct wlr_fbox logical) {
	double limit = 1 << 29;
	layer->logical = (struct wlr_box){
		(int)clamp_double(logical.x, -limit, limit),
		(int)clamp_double(logical.y, -limit, limit),
		(int)clamp_double(logical.width, 0, limit),
		(int)clamp_double(logical.height, 0, limit),
	};
	double scale = layer->list->output->scale;
	layer->logical_area = llround((double)box_area(&layer->draw.box) / (scale * scale));
}

static void add_found(struct layer_list *list, struct layer *layer) {
	if (list->found_count == list->capacity) {
		list->capacity = 2 * list->capacity + 16;
		list->found = (struct layer **)xreallocarray(
			(void *)list->found, list->capacity, sizeof(struct layer *));
		list->stack = (struct layer **)xreallocarray(
			(void *)list->stack, list->capacity, sizeof(struct layer *));
	}
	list->reshaped |= layer->changed || layer->found_at != list->found_count;
	layer->visited = list->visit;
	layer->found_at = list->found_count;
	list->found[list->found_count++] = layer;
}

// Gives the layer this frame's description, which it takes over.
static void record(struct layer_list *list, struct layer *layer, struct render_layer *draw,
	struct wlr_fbox logical) {
	layer->changed |= !looks_the_same(&layer->draw, draw);
	if (draw->blur_radius) {
		draw->backdrop = layer->draw.backdrop ? layer->draw.backdrop : backdrop_create();
		struct wlr_box reach =
			box_grow(region_extents(&draw->blur_area), blur_reach(draw->blur_radius));
		layer->blur_reach =
			box_clip(reach, (struct wlr_box){0, 0, list->output->width, list->output->height});
	} else {
		backdrop_destroy(layer->draw.backdrop);
		layer->blur_reach = (struct wlr_box){0};
	}
	pixman_region32_fini(&layer->draw.opaque);
	pixman_region32_fini(&layer->draw.blur_area);
	layer->draw = *draw;
	set_logical(layer, logical);
	projection_damage(draw, &layer->buffer_damage, &layer->damage);
	if (layer->changed && layer->content) {
		content_advise(layer->content);
	}
}

static bool is_on_output(const struct tree_context *context, struct wlr_fbox logical) {
	struct wlr_box box =
		projection_clip(&context->projection, project(&context->projection, logical), 0);
	return !wlr_box_empty(&box);
}

static void count_blur(struct layer_list *list, struct render_layer *draw) {
	if (draw->blur_radius && ++list->blurs > MAX_BLURS) {
		draw->blur_radius = 0;
		pixman_region32_clear(&draw->blur_area);
	}
}

static void set_owner(struct layer *layer, const struct tree_context *context) {
	layer->attrs = context->attrs;
	layer->changed |= layer->no_capture != context->no_capture;
	layer->no_capture = context->no_capture;
}

static void record_surface(
	struct layer *layer, const struct tree_context *context, struct wlr_fbox logical) {
	struct layer_list *list = layer->list;
	struct wlr_scene_buffer *node = wlr_scene_buffer_from_node(layer->node);
	struct wlr_surface *surface = layer->content->surface;
	set_owner(layer, context);
	layer->described_at = logical;
	layer->described_stamp = context->stamp;
	struct render_layer draw;
	draw_init(&draw, layer->draw.image);
	layer->video = describe_surface(context, node, surface, logical, &draw) &&
		(context->attrs->video || content_is_video(layer->content));
	layer->on_pane = context->has_pane && list->last_pane == context->attrs &&
		surface == context->attrs->surface;
	if (draw.blur_radius || context->has_pane) {
		layer->described_stamp = 0; // the blur has to be found and counted every time
	}
	count_blur(list, &draw);
	record(list, layer, &draw, logical);
}

static void visit_title(struct layer_list *list, const struct tree_context *context,
	struct wlr_scene_buffer *node, struct wlr_fbox logical) {
	bool is_panel = !context->attrs->surface && context->attrs->body_width;
	struct layer *layer =
		layer_for_node(list, &node->node, is_panel ? LAYER_PANEL : LAYER_TITLE, NULL);
	set_owner(layer, context);
	if (layer->picture.buffer != node->buffer) {
		image_set_buffer(&layer->picture, node->buffer, NULL);
		layer->changed = true;
	}
	struct render_layer draw;
	draw_init(&draw, &layer->picture);
	describe_picture(context, node->buffer, logical, &draw);
	record(list, layer, &draw, logical);
	add_found(list, layer);
}

static void visit_buffer(struct layer_list *list, const struct tree_context *context,
	struct wlr_scene_buffer *node, double x, double y) {
	struct wlr_fbox logical = {x, y, node->dst_width, node->dst_height};
	struct layer *known = layer_find(list, &node->node);
	if (known && known->content && !known->committed && known->attrs == context->attrs &&
		known->described_stamp == context->stamp &&
		wlr_fbox_equal(&known->described_at, &logical)) {
		add_found(list, known);
		return;
	}
	if (node->opacity * context->attrs->opacity <= 0 || !is_on_output(context, logical)) {
		return;
	}
	struct wlr_scene_surface *surface = wlr_scene_surface_try_from_buffer(node);
	if (surface && wlr_surface_has_buffer(surface->surface)) {
		struct layer *layer = layer_for_node(
			list, &node->node, LAYER_SURFACE, content_from_surface(surface->surface));
		record_surface(layer, context, logical);
		add_found(list, layer);
	} else if (!surface && node->buffer) {
		visit_title(list, context, node, logical);
	}
}

static void visit_rect(struct layer_list *list, const struct tree_context *context,
	struct wlr_scene_rect *rect, double x, double y) {
	bool is_border = &rect->node == context->attrs->border;
	enum layer_kind kind = is_border ? LAYER_BORDER : LAYER_BACKING;
	bool is_pane = context->has_pane && &rect->node == context->attrs->pane;
	struct wlr_fbox logical =
		is_border || is_pane ? context->frame : (struct wlr_fbox){x, y, rect->width, rect->height};
	struct render_layer draw;
	draw_init(&draw, NULL);
	if (is_border) {
		describe_ring(context, rect, context->border, &draw);
	} else if (&rect->node == context->attrs->shadow) {
		describe_ring(context, rect, context->shadow, &draw);
		logical =
			(struct wlr_fbox){context->frame.x - SHADOW_WIDTH, context->frame.y - SHADOW_WIDTH,
				context->frame.width + 2 * SHADOW_WIDTH, context->frame.height + 2 * SHADOW_WIDTH};
		kind = LAYER_SHADOW;
	} else if (is_pane) {
		describe_pane(context, &draw);
		count_blur(list, &draw);
		list->last_pane = draw.blur_radius ? context->attrs : NULL;
		kind = LAYER_PANE;
	} else if (rect->color[3] > 0) {
		describe_rect(context, rect, logical, &draw);
	}
	if (!wlr_box_empty(&draw.box)) {
		struct layer *layer = layer_for_node(list, &rect->node, kind, NULL);
		layer->attrs = context->attrs;
		record(list, layer, &draw, logical);
		add_found(list, layer);
	} else {
		pixman_region32_fini(&draw.blur_area);
	}
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the scene
static void visit_tree(struct layer_list *list, const struct tree_context *outer,
	struct wlr_scene_tree *tree, double x, double y) {
	struct tree_context context = tree->node.data
		? tree_context_for(tree->node.data, outer->projection, x, y, outer->no_capture)
		: *outer;
	struct wlr_scene_node *node;
	wl_list_for_each(node, &tree->children, link) {
		if (!node->enabled) {
			continue;
		}
		if (node->type == WLR_SCENE_NODE_TREE) {
			visit_tree(list, &context, wlr_scene_tree_from_node(node), x + node->x, y + node->y);
		} else if (context.attrs && node->type == WLR_SCENE_NODE_RECT) {
			visit_rect(list, &context, wlr_scene_rect_from_node(node), x + node->x, y + node->y);
		} else if (context.attrs) {
			visit_buffer(
				list, &context, wlr_scene_buffer_from_node(node), x + node->x, y + node->y);
		}
	}
}

static void visit_dimmer(struct layer_list *list, const struct projection *projection) {
	if (list->dimming > 0) {
		struct render_layer draw;
		draw_init(&draw, NULL);
		draw.box = (struct wlr_box){0, 0, list->output->width, list->output->height};
		draw.opacity = 1;
		draw.color[3] = list->dimming;
		list->dimmer = list->dimmer ? list->dimmer : layer_for_node(list, NULL, LAYER_DIMMER, NULL);
		record(list, list->dimmer, &draw,
			(struct wlr_fbox){0, 0, projection->width / projection->scale,
				projection->height / projection->scale});
		add_found(list, list->dimmer);
	}
}

static void visit_cursor(struct layer_list *list) {
	struct wlr_output_cursor *cursor;
	wl_list_for_each(cursor, &list->output->cursors, link) {
		struct render_layer draw;
		draw_init(&draw, NULL);
		if (cursor != list->output->hardware_cursor &&
			describe_cursor(cursor, &list->cursor_image, &draw)) {
			list->cursor =
				list->cursor ? list->cursor : layer_for_node(list, NULL, LAYER_CURSOR, NULL);
			double scale = list->output->scale;
			record(list, list->cursor, &draw,
				(struct wlr_fbox){(cursor->x - cursor->hotspot_x) / scale,
					(cursor->y - cursor->hotspot_y) / scale, cursor->width / scale,
					cursor->height / scale});
			add_found(list, list->cursor);
			return; // there is one seat
		}
	}
}

static void destroy_unvisited(struct layer_list *list) {
	struct layer *layer, *next;
	wl_list_for_each_safe(layer, next, &list->all, link) {
		if (layer->visited != list->visit) {
			struct content *content = layer->content;
			layer_destroy(layer);
			if (content) {
				content_advise(content);
			}
		}
	}
}

static void restack(struct layer_list *list) {
	size_t count = 0;
	for (size_t i = 0; i < list->found_count; i++) {
		struct layer *layer = list->found[i];
		if (!layer->listed) {
			continue;
		}
		list->restacked |= count >= list->count || list->stack[count] != layer;
		list->moved |= layer->changed;
		list->damaged |= pixman_region32_not_empty(&layer->damage);
		list->committed |= layer->committed;
		layer->index = count;
		list->stack[count++] = layer;
	}
	list->restacked |= count != list->count;
	list->count = count;
	list->span = (struct layer_span){0, count};
}

bool scene_walk_layer(struct layer *layer, int x, int y) {
	struct layer_list *list = layer->list;
	struct wlr_surface *surface = layer->content->surface;
	struct wlr_scene_buffer *node = wlr_scene_buffer_from_node(layer->node);
	if (!layer->listed || !layer->described_stamp || node->opacity <= 0 ||
		!wlr_surface_has_buffer(surface) || !wl_list_empty(&surface->current.subsurfaces_below) ||
		!wl_list_empty(&surface->current.subsurfaces_above)) {
		return false;
	}
	double node_x = -x, node_y = -y, tree_x = -x, tree_y = -y;
	bool in_tree = false, no_capture = false;
	for (struct wlr_scene_node *each = layer->node; each;
		each = each->parent ? &each->parent->node : NULL) {
		in_tree |= each->data == layer->attrs;
		no_capture |= each->type == WLR_SCENE_NODE_TREE && each->data &&
			((const struct scene_attributes *)each->data)->no_capture;
		node_x += each->x;
		node_y += each->y;
		tree_x += in_tree ? each->x : 0;
		tree_y += in_tree ? each->y : 0;
	}
	struct tree_context context =
		tree_context_for(layer->attrs, projection_of(list->output), tree_x, tree_y, no_capture);
	struct wlr_fbox logical = {node_x, node_y, node->dst_width, node->dst_height};
	if (context.stamp != layer->described_stamp ||
		!wlr_fbox_equal(&logical, &layer->described_at)) {
		return false;
	}
	record_surface(layer, &context, logical);
	list->damaged = pixman_region32_not_empty(&layer->damage);
	list->committed = true;
	list->span = (struct layer_span){layer->index, layer->index + 1};
	return !layer->changed;
}

void scene_walk(struct layer_list *list, struct wlr_scene_tree *root, int x, int y) {
	list->visit++;
	size_t found_before = list->found_count;
	list->found_count = list->blurs = 0;
	struct tree_context context = {.projection = projection_of(list->output)};
	visit_tree(list, &context, root, -x, -y);
	visit_dimmer(list, &context.projection);
	visit_cursor(list);
	if (list->reshaped || list->found_count != found_before) {
		destroy_unvisited(list);
		occlusion_cull(
			list->found, list->found_count, (int64_t)list->output->width * list->output->height);
		list->reshaped = false;
	}
	restack(list);
}

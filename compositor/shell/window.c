// A top-level window, whichever protocol it comes by.
#include "compositor/shell/window.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/decoration.h"
#include "compositor/shell/placement.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/util/edges.h>

// A size this near to what was asked is an answer, as a terminal rounds to its cells.
#define ROUNDING 48

void window_init(struct window *window, struct shell *shell, const struct window_impl *impl) {
	*window = (struct window){.shell = shell, .impl = impl, .id = ++shell->last_window_id};
}

void window_finish(struct window *window) {
	free(window->app_id);
	free(window->title);
}

void window_announce(struct window *window, enum window_change change) {
	if (window->mapped) {
		wl_signal_emit_mutable(
			&window->shell->events.window, &(struct window_event){window, change});
	}
}

struct window *window_of_surface(struct shell *shell, const struct wlr_surface *surface) {
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		if (window->descriptor.attrs.surface == surface) {
			return window;
		}
	}
	return NULL;
}

void window_show(struct window *window, bool shown) {
	if (shown != window->shown) {
		window->shown = shown;
		wlr_scene_node_set_enabled(&window->descriptor.tree->node, shown);
		window_apply(window);
	}
}

// No other window may show around or through a fullscreen one.
static void update_backing(struct window *window) {
	if (!window->fullscreen || !window->screen) {
		wlr_scene_node_destroy(window->backing ? &window->backing->node : NULL);
		window->backing = NULL;
		return;
	}
	if (!window->backing) {
		window->backing = allocated(
			wlr_scene_rect_create(window->descriptor.tree, 0, 0, (const float[]){0, 0, 0, 1}));
		wlr_scene_node_lower_to_bottom(&window->backing->node);
	}
	const struct wlr_box *screen = &window->screen->box;
	wlr_scene_rect_set_size(window->backing, screen->width, screen->height);
	wlr_scene_node_set_position(
		&window->backing->node, screen->x - window->box.x, screen->y - window->box.y);
}

// Positions the body, at the size that the client has given it, by the box that was asked for.
static void position(struct window *window) {
	struct wlr_box *box = &window->box;
	const struct wlr_box *asked = &window->asked;
	box->x = asked->x;
	box->y = asked->y;
	if (window->fullscreen) {
		box->x += max_int(asked->width - box->width, 0) / 2;
		box->y += max_int(asked->height - box->height, 0) / 2;
	} else if (!window->tile) {
		box->x += window->moving_edges & WLR_EDGE_LEFT ? asked->width - box->width : 0;
		box->y += window->moving_edges & WLR_EDGE_TOP ? asked->height - box->height : 0;
	}
	wlr_scene_node_set_position(&window->descriptor.tree->node, box->x, box->y);
	update_backing(window);
}

void window_restyle(struct window *window) {
	const struct config *config = window->shell->config;
	struct rule_subject subject = window_rule_subject(window);
	// A window with a shadow has shaped its own corners to suit that.
	bool keeps_corners = window->has_shadow && !window->insets.top;
	descriptor_apply_rules(
		&window->descriptor, config, &subject, keeps_corners ? 0 : config->corner_radius);
	window->descriptor.attrs.square = window->fullscreen || window->tile == TILE_MAXIMIZED;
	decoration_update(window);
	outputs_schedule(window->shell->outputs);
}

void window_apply(struct window *window) {
	window->insets = decoration_insets(window);
	if (window->mapped) {
		window_restyle(window);
	}
	window->asked = placement_box(window);
	window->impl->configure(window, window->asked);
	if (window->mapped) {
		position(window);
	}
}

void window_note_change(struct window *window) {
	window_apply(window);
	window_announce(window, WINDOW_CHANGED);
}

void window_set_body(struct window *window, struct wlr_box body) {
	struct scene_attributes *attrs = &window->descriptor.attrs;
	const struct wlr_surface_state *state = &attrs->surface->current;
	window->has_shadow = body.x > 0 && body.y > 0 && (int64_t)body.x + body.width < state->width &&
		(int64_t)body.y + body.height < state->height;
	attrs->body_x = body.x;
	attrs->body_y = body.y;
	attrs->body_width = window->box.width = clamp_int(body.width, 1, FARTHEST);
	attrs->body_height = window->box.height = clamp_int(body.height, 1, FARTHEST);
	wlr_scene_node_set_position(
		&window->surface_tree->node, -clamp_far(body.x), -clamp_far(body.y));
}

void window_keep_surface(struct window *window, struct wlr_box body) {
	if (!window->tile && !window->fullscreen && !window->moving_edges) {
		const struct scene_attributes *attrs = &window->descriptor.attrs;
		window->floating.x = window->asked.x += clamp_far(body.x) - clamp_far(attrs->body_x);
		window->floating.y = window->asked.y += clamp_far(body.y) - clamp_far(attrs->body_y);
	}
}

void window_commit(struct window *window, struct wlr_box body) {
	struct wlr_box before = window->box;
	bool had_shadow = window->has_shadow;
	window_set_body(window, body);
	bool floats = !window->tile && !window->fullscreen;
	bool resized = before.width != window->box.width || before.height != window->box.height;
	position(window);
	if (had_shadow != window->has_shadow) {
		window_restyle(window);
	} else if (resized) {
		decoration_update(window);
	}
	// Once it has answered all that we asked, a floating window has the last word on its size.
	if (floats && !window->resizing && !window->awaiting_client &&
		(resized || window->moving_edges || !window->floating.width)) {
		if (abs(window->box.width - window->asked.width) > ROUNDING ||
			abs(window->box.height - window->asked.height) > ROUNDING) {
			window->unfitted = (struct wlr_box){0};
		}
		window->floating = window->asked = window->box;
		window->moving_edges = 0;
		if (window->screen && !window->placed_by_user && placement_fit(window)) {
			window_apply(window);
		}
	}
}

void window_set_names(struct window *window, const char *app_id, const char *title) {
	replace_string(&window->app_id, app_id);
	replace_string(&window->title, title);
	if (window->mapped) {
		replace_string(&window->descriptor.attrs.name, app_id);
		window_restyle(window);
		window_announce(window, WINDOW_CHANGED);
	}
}

void window_request_grab(struct window *window, uint32_t edges) {
	if (window->mapped) {
		wl_signal_emit_mutable(&window->shell->events.grab, &(struct grab_request){window, edges});
	}
}

// A top-level window, whichever protocol it comes by: its state, and how that reaches the scene and
// the client.
#pragma once

#include "compositor/shell/scene_descriptor.h"
#include "compositor/shell/shell.h"
#include "config/config.h"

#include <stdint.h>
#include <wayland-server-core.h>
#include <wlr/util/box.h>

struct shell_output;

enum tile {
	TILE_NONE,
	TILE_MAXIMIZED,
	TILE_LEFT,
	TILE_RIGHT,
};

enum focus_policy {
	FOCUS_ALWAYS,
	FOCUS_ON_REQUEST, // not when it opens, nor when another window goes
	FOCUS_NEVER,
};

struct insets {
	int left, top, right, bottom;
};

struct size_limits {
	int min_width, min_height, max_width, max_height; // 0 for none
};

struct window_impl {
	// Tells the client the window's state and that it should have `box`. A side of 0 is the
	// client's to choose.
	void (*configure)(struct window *window, struct wlr_box box);
	void (*close)(struct window *window);
	// Tells the client who draws its frame, if that has changed. May be NULL.
	void (*reconsider_frame)(struct window *window);
};

struct window {
	struct scene_descriptor
		descriptor; // its tree's origin is the corner of the body; there only while mapped
	struct shell *shell;
	const struct window_impl *impl;
	struct wl_list link, recent_link;
	uint32_t id;
	char *app_id, *title; // a client's text; may be NULL
	struct window *parent; // mapped, or NULL
	struct size_limits limits;
	enum focus_policy focus_policy;
	bool mapped;
	bool wants_decoration;
	bool placed; // `floating` had a position before it was mapped
	bool placed_by_user; // so it may hang over the edge
	bool has_shadow; // of its own
	struct wlr_scene_tree *surface_tree;
	struct decoration *decoration; // NULL while it has none
	struct task *task; // what taskbars see of it

	struct shell_output *screen; // NULL while there is none
	int workspace;
	struct wlr_box box; // the body, in the layout
	struct wlr_box floating; // its box when it is neither tiled nor fullscreen
	// The floating box that it had before it was made to fit, relative to its screen, to return to
	// when there is room. Empty for none.
	struct wlr_box unfitted;
	int refusals; // of that same size, in a row
	struct insets insets; // what its decoration adds
	enum tile tile;
	bool fullscreen, minimized, activated, urgent;
	bool on_top, all_workspaces; // for its dialogs too
	bool shown;
	bool resizing; // by the pointer
	bool awaiting_client; // it has not yet answered the last size that it was asked for
	uint32_t moving_edges; // enum wlr_edges; of the last resize, so that the others stay put

	// Where it was when its screen went away. Moving it by hand forgets that.
	struct {
		struct shell_output *screen;
		int workspace;
		struct wlr_box floating; // relative to the screen
	} home;

	// private
	struct wlr_box asked; // of the client, last
	struct wlr_scene_rect *backing; // behind it while it is fullscreen
};

void window_init(struct window *window, struct shell *shell, const struct window_impl *impl);
void window_finish(struct window *window);

void window_set_body(struct window *window, struct wlr_box body);
void window_commit(struct window *window, struct wlr_box body);
// Before such a commit: the body has grown around its surface, which is to stay where it is.
void window_keep_surface(struct window *window, struct wlr_box body);
void window_set_names(struct window *window, const char *app_id, const char *title);

// Lays the window out by its state, and tells the client.
void window_apply(struct window *window);
// The same, and tells taskbars.
void window_note_change(struct window *window);

static inline struct rule_subject window_rule_subject(const struct window *window) {
	return (struct rule_subject){
		.app_id = window->app_id, .title = window->title, .fullscreen = window->fullscreen};
}

// What the config's rules say of it now.
static inline struct rule window_rule(const struct window *window) {
	struct rule_subject subject = window_rule_subject(window);
	return config_for_surface(window->shell->config, &subject);
}

// Takes up the config again.
void window_restyle(struct window *window);

// The mapped window whose main surface that is, or NULL.
struct window *window_of_surface(struct shell *shell, const struct wlr_surface *surface);
void window_announce(struct window *window, enum window_change change);

// For the protocol's side: asks to drag the window, or with `edges` to resize it.
void window_request_grab(struct window *window, uint32_t edges);

// For shell_sync().
void window_show(struct window *window, bool shown);

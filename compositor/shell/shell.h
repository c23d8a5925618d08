// The desktop: what is stacked where, on which screen and workspace, and who has the keyboard.
#pragma once

#include <stdint.h>
#include <wayland-server-core.h>

struct config;
struct outputs;
struct wlr_scene_tree;
struct wlr_surface;

// The top-level trees of the scene, from the bottom up.
enum stratum {
	STRATUM_BACKGROUND,
	STRATUM_BOTTOM,
	STRATUM_WINDOWS,
	STRATUM_TOP,
	STRATUM_OVERLAY,
	STRATUM_MENUS, // of layer-shell surfaces and X11 programs
	STRATUM_OSD, // our own menus and notices
	STRATUM_FLOATERS, // drag icons and input methods' popups
	STRATUM_LOCK, // while locked, the only one that is shown
	STRATUM_COUNT,
};

// A client asks for an interactive move, or with edges a resize.
struct grab_request {
	struct window *window;
	uint32_t edges; // enum wlr_edges
};

enum window_change {
	WINDOW_OPENED,
	WINDOW_CLOSED,
	WINDOW_FOCUSED,
	WINDOW_CHANGED, // its title, state, workspace or output
};

struct window_event {
	struct window *window;
	enum window_change change;
};

struct shell {
	struct outputs *outputs;
	const struct config *config;
	struct wlr_xdg_shell *xdg_shell;
	struct wlr_server_decoration_manager *kde_decorations;
	struct wlr_scene_tree *root;
	struct wlr_scene_tree *strata[STRATUM_COUNT];

	struct wl_list screens; // struct shell_output.link
	struct wl_list struts; // struct strut.link
	struct shell_output *active_screen; // where new windows go; NULL if there is none
	struct wl_list windows; // struct window.link; the mapped ones, bottom to top
	struct wl_list recent; // struct window.recent_link; the same, last used first
	struct window *focused;
	struct layer_surface *focused_layer; // takes the keyboard from it
	struct wlr_surface *focused_menu; // an X11 one, which takes it from both
	struct wlr_surface *focused_popup; // has it in place of `popup_owner`, as long as that would
	struct wlr_surface *popup_owner; // only compared
	struct wlr_surface *keyboard_focus;
	bool headless;
	bool locked;
	bool cycling; // through `recent`; until that ends, `focused` only looks raised and restored

	struct {
		struct wl_signal keyboard_focus;
		struct wl_signal grab; // struct grab_request
		struct wl_signal window_menu; // struct window; its client asks for one
		struct wl_signal window; // struct window_event
		struct wl_signal workspace; // struct shell_output; it shows another
		struct wl_signal screens; // one came or went
		struct wl_signal surfaces; // one has committed, come or gone; the server emits it
		struct wl_signal arranged; // by shell_sync()
		struct wl_signal lock; // `locked` has changed
	} events;

	// private
	uint32_t last_window_id;
	struct wl_list absent_screens;
	struct lock *lock;
	struct banner *banner;
	struct wl_listener new_toplevel, new_popup, new_layer_surface, new_decoration,
		new_kde_decoration;
	struct wl_listener outputs_change, output_remove;
};

struct shell *shell_create(struct wl_display *display, struct wlr_scene_tree *root,
	struct outputs *outputs, const struct config *config);
// The clients and outputs must have gone.
void shell_destroy(struct shell *shell);
void shell_set_config(struct shell *shell, const struct config *config);

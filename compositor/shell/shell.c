// The desktop: what is stacked where, on which screen and workspace, and who has the keyboard.
#include "compositor/shell/shell.h"

#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/error_banner.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/kde_decoration.h"
#include "compositor/shell/layer_surface.h"
#include "compositor/shell/output_tracking.h"
#include "compositor/shell/scene_sync.h"
#include "compositor/shell/session_lock.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "compositor/shell/xdg_popup.h"
#include "compositor/shell/xdg_toplevel.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_server_decoration.h>
#include <wlr/types/wlr_xdg_decoration_v1.h>
#include <wlr/types/wlr_xdg_foreign_registry.h>
#include <wlr/types/wlr_xdg_foreign_v1.h>
#include <wlr/types/wlr_xdg_foreign_v2.h>
#include <wlr/types/wlr_xdg_shell.h>

#define XDG_SHELL_VERSION 6
#define LAYER_SHELL_VERSION 4

void shell_set_config(struct shell *shell, const struct config *config) {
	shell->config = config;
	kde_decoration_configure(shell);
	struct window *window;
	wl_list_for_each(window, &shell->windows, link) {
		if (window->impl->reconsider_frame) {
			window->impl->reconsider_frame(window);
		}
		window_apply(window);
	}
	struct shell_output *screen;
	wl_list_for_each(screen, &shell->screens, link) {
		layer_surfaces_restyle(screen);
	}
	shell_sync(shell);
}

static void handle_new_toplevel(struct wl_listener *listener, void *data) {
	struct shell *shell = wl_container_of(listener, shell, new_toplevel);
	toplevel_create(shell, data);
}

static void handle_new_popup(struct wl_listener *listener, void *data) {
	struct shell *shell = wl_container_of(listener, shell, new_popup);
	popup_create(shell, data);
}

static void handle_new_layer_surface(struct wl_listener *listener, void *data) {
	struct shell *shell = wl_container_of(listener, shell, new_layer_surface);
	layer_surface_create(shell, data);
}

static void handle_new_decoration(struct wl_listener *listener, void *data) {
	toplevel_add_decoration(data);
}

static void handle_new_kde_decoration(struct wl_listener *listener, void *data) {
	kde_decoration_add(data);
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct shell *shell = wl_container_of(listener, shell, outputs_change);
	shell_follow_outputs(shell);
	banner_update(shell);
}

static void handle_output_remove(struct wl_listener *listener, void *data) {
	struct shell *shell = wl_container_of(listener, shell, output_remove);
	shell_output_destroy(shell_output_of_output(shell, data));
}

struct shell *shell_create(struct wl_display *display, struct wlr_scene_tree *root,
	struct outputs *outputs, const struct config *config) {
	struct shell *shell = xcalloc(1, sizeof(*shell));
	shell->outputs = outputs;
	shell->config = config;
	shell->root = root;
	shell->headless = outputs->backend->kind == BACKEND_HEADLESS;
	for (int i = 0; i < STRATUM_COUNT; i++) {
		shell->strata[i] = allocated(wlr_scene_tree_create(root));
	}
	wl_list_init(&shell->screens);
	wl_list_init(&shell->struts);
	wl_list_init(&shell->absent_screens);
	wl_list_init(&shell->windows);
	wl_list_init(&shell->recent);
	wl_signal_init(&shell->events.keyboard_focus);
	wl_signal_init(&shell->events.grab);
	wl_signal_init(&shell->events.window_menu);
	wl_signal_init(&shell->events.window);
	wl_signal_init(&shell->events.workspace);
	wl_signal_init(&shell->events.screens);
	wl_signal_init(&shell->events.arranged);
	wl_signal_init(&shell->events.lock);
	wl_signal_init(&shell->events.surfaces);

	struct wlr_xdg_shell *xdg_shell = allocated(wlr_xdg_shell_create(display, XDG_SHELL_VERSION));
	shell->xdg_shell = xdg_shell;
	struct wlr_layer_shell_v1 *layer_shell =
		allocated(wlr_layer_shell_v1_create(display, LAYER_SHELL_VERSION));
	struct wlr_xdg_decoration_manager_v1 *decorations =
		allocated(wlr_xdg_decoration_manager_v1_create(display));
	struct wlr_xdg_foreign_registry *exports = allocated(wlr_xdg_foreign_registry_create(display));
	allocated(wlr_xdg_foreign_v1_create(display, exports));
	allocated(wlr_xdg_foreign_v2_create(display, exports));
	listener_add(&shell->new_decoration, &decorations->events.new_toplevel_decoration,
		handle_new_decoration);
	shell->kde_decorations = allocated(wlr_server_decoration_manager_create(display));
	kde_decoration_configure(shell);
	listener_add(&shell->new_kde_decoration, &shell->kde_decorations->events.new_decoration,
		handle_new_kde_decoration);
	listener_add(&shell->new_toplevel, &xdg_shell->events.new_toplevel, handle_new_toplevel);
	listener_add(&shell->new_popup, &xdg_shell->events.new_popup, handle_new_popup);
	listener_add(
		&shell->new_layer_surface, &layer_shell->events.new_surface, handle_new_layer_surface);
	listener_add(&shell->outputs_change, &outputs->events.change, handle_outputs_change);
	listener_add(&shell->output_remove, &outputs->events.remove, handle_output_remove);
	shell->lock = lock_create(display, shell);
	return shell;
}

void shell_destroy(struct shell *shell) {
	if (!shell) {
		return;
	}
	banner_set(shell, NULL);
	lock_destroy(shell->lock);
	listener_remove(&shell->new_decoration);
	listener_remove(&shell->new_kde_decoration);
	listener_remove(&shell->new_toplevel);
	listener_remove(&shell->new_popup);
	listener_remove(&shell->new_layer_surface);
	listener_remove(&shell->outputs_change);
	listener_remove(&shell->output_remove);
	shell_outputs_forget_absent(shell);
	free(shell);
}

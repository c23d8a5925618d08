// Tells bars and pagers of windows and workspaces.
#include "compositor/shell/foreign_toplevel.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/focus_actions.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "compositor/shell/window_actions.h"
#include "protocols/workspace.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/text.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_ext_foreign_toplevel_list_v1.h>
#include <wlr/types/wlr_foreign_toplevel_management_v1.h>

// A Wayland message holds 4096 bytes, and escaping can make text four times as long.
#define LONGEST_TEXT 1000

struct taskbar {
	struct shell *shell;
	struct wlr_foreign_toplevel_manager_v1 *manager;
	struct wlr_ext_foreign_toplevel_list_v1 *list;
	struct workspace_manager *workspaces;
	struct wl_event_source *idle;
	struct wl_listener window, workspace, screens, activate_workspace;
};

struct task {
	struct window *window;
	struct wlr_foreign_toplevel_handle_v1 *handle;
	struct wlr_ext_foreign_toplevel_handle_v1 *listed;
	struct wl_listener request_maximize, request_minimize, request_activate, request_fullscreen,
		request_close;
};

static void handle_request_maximize(struct wl_listener *listener, void *data) {
	struct task *task = wl_container_of(listener, task, request_maximize);
	const struct wlr_foreign_toplevel_handle_v1_maximized_event *event = data;
	if (event->maximized && task->window->minimized) {
		focus_window(task->window);
	}
	window_set_tile(task->window, event->maximized ? TILE_MAXIMIZED : TILE_NONE);
}

static void handle_request_minimize(struct wl_listener *listener, void *data) {
	struct task *task = wl_container_of(listener, task, request_minimize);
	const struct wlr_foreign_toplevel_handle_v1_minimized_event *event = data;
	if (event->minimized) {
		window_set_minimized(task->window, true);
	} else {
		focus_window(task->window);
	}
}

static void handle_request_activate(struct wl_listener *listener, void *data) {
	struct task *task = wl_container_of(listener, task, request_activate);
	focus_window(task->window);
}

static void handle_request_fullscreen(struct wl_listener *listener, void *data) {
	struct task *task = wl_container_of(listener, task, request_fullscreen);
	const struct wlr_foreign_toplevel_handle_v1_fullscreen_event *event = data;
	if (event->fullscreen && task->window->minimized) {
		focus_window(task->window);
	}
	window_set_fullscreen(task->window, event->fullscreen);
}

static void handle_request_close(struct wl_listener *listener, void *data) {
	struct task *task = wl_container_of(listener, task, request_close);
	task->window->impl->close(task->window);
}

static struct task *task_create(struct taskbar *taskbar, struct window *window) {
	struct task *task = xcalloc(1, sizeof(*task));
	struct wlr_foreign_toplevel_handle_v1 *handle =
		allocated(wlr_foreign_toplevel_handle_v1_create(taskbar->manager));
	task->window = window;
	task->handle = handle;
	listener_add(
		&task->request_maximize, &handle->events.request_maximize, handle_request_maximize);
	listener_add(
		&task->request_minimize, &handle->events.request_minimize, handle_request_minimize);
	listener_add(
		&task->request_activate, &handle->events.request_activate, handle_request_activate);
	listener_add(
		&task->request_fullscreen, &handle->events.request_fullscreen, handle_request_fullscreen);
	listener_add(&task->request_close, &handle->events.request_close, handle_request_close);
	return task;
}

static void task_destroy(struct task *task) {
	listener_remove(&task->request_maximize);
	listener_remove(&task->request_minimize);
	listener_remove(&task->request_activate);
	listener_remove(&task->request_fullscreen);
	listener_remove(&task->request_close);
	wlr_foreign_toplevel_handle_v1_destroy(task->handle);
	wlr_ext_foreign_toplevel_handle_v1_destroy(task->listed);
	task->window->task = NULL;
	free(task);
}

// The protocols promise UTF-8, which one client must not be able to break for another.
static char *tidy_text(const char *text) {
	char *start = xformat("%.*s", LONGEST_TEXT, text ? text : "");
	char *tidy = text_escape(start);
	free(start);
	return tidy;
}

static void update_names(struct taskbar *taskbar, struct task *task) {
	char *title = tidy_text(task->window->title), *app_id = tidy_text(task->window->app_id);
	struct wlr_ext_foreign_toplevel_handle_v1_state state = {.title = title, .app_id = app_id};
	if (!task->listed || strcmp(title, task->handle->title) != 0 ||
		strcmp(app_id, task->handle->app_id) != 0) {
		wlr_foreign_toplevel_handle_v1_set_title(task->handle, title);
		wlr_foreign_toplevel_handle_v1_set_app_id(task->handle, app_id);
		task->listed = task->listed
			? task->listed
			: allocated(wlr_ext_foreign_toplevel_handle_v1_create(taskbar->list, &state));
		wlr_ext_foreign_toplevel_handle_v1_update_state(task->listed, &state);
	}
	free(title);
	free(app_id);
}

static void task_update(struct taskbar *taskbar, struct task *task) {
	const struct window *window = task->window;
	struct wlr_foreign_toplevel_handle_v1 *handle = task->handle;
	update_names(taskbar, task);
	wlr_foreign_toplevel_handle_v1_set_maximized(handle, window->tile == TILE_MAXIMIZED);
	wlr_foreign_toplevel_handle_v1_set_minimized(handle, window->minimized);
	wlr_foreign_toplevel_handle_v1_set_activated(handle, window->activated);
	wlr_foreign_toplevel_handle_v1_set_fullscreen(handle, window->fullscreen);
	wlr_foreign_toplevel_handle_v1_set_parent(
		handle, window->parent && window->parent->task ? window->parent->task->handle : NULL);
	struct output *output;
	wl_list_for_each(output, &taskbar->shell->outputs->list, link) {
		if (window->screen && window->screen->output == output) {
			wlr_foreign_toplevel_handle_v1_output_enter(handle, output->wlr_output);
		} else {
			wlr_foreign_toplevel_handle_v1_output_leave(handle, output->wlr_output);
		}
	}
}

static void publish_workspaces(void *data) {
	struct taskbar *taskbar = data;
	taskbar->idle = NULL;
	struct shell *shell = taskbar->shell;
	struct output *output;
	wl_list_for_each(output, &shell->outputs->list, link) {
		const struct shell_output *screen = shell_output_of_output(shell, output);
		struct workspace_states states = {.active = screen ? 1U << (screen->workspace - 1) : 0};
		uint32_t occupied = states.active;
		const struct window *window;
		wl_list_for_each(window, &shell->windows, link) {
			uint32_t bit = screen && window->screen == screen ? 1U << (window->workspace - 1) : 0;
			occupied |= bit;
			states.urgent |= window->urgent ? bit : 0;
		}
		states.hidden = ~occupied;
		workspace_manager_set_group(
			taskbar->workspaces, output->wlr_output, screen ? &states : NULL);
	}
}

static void publish_soon(struct taskbar *taskbar) {
	if (!taskbar->idle) {
		taskbar->idle = allocated(
			wl_event_loop_add_idle(taskbar->shell->outputs->loop, publish_workspaces, taskbar));
	}
}

static void handle_window(struct wl_listener *listener, void *data) {
	struct taskbar *taskbar = wl_container_of(listener, taskbar, window);
	const struct window_event *event = data;
	struct window *window = event->window;
	if (event->change == WINDOW_OPENED) {
		window->task = task_create(taskbar, window);
	}
	if (event->change == WINDOW_CLOSED) {
		task_destroy(window->task);
	} else if (window->task) {
		task_update(taskbar, window->task);
	}
	publish_soon(taskbar);
}

static void handle_workspace(struct wl_listener *listener, void *data) {
	struct taskbar *taskbar = wl_container_of(listener, taskbar, workspace);
	publish_soon(taskbar);
}

static void handle_screens(struct wl_listener *listener, void *data) {
	struct taskbar *taskbar = wl_container_of(listener, taskbar, screens);
	publish_soon(taskbar);
}

static void handle_activate_workspace(struct wl_listener *listener, void *data) {
	struct taskbar *taskbar = wl_container_of(listener, taskbar, activate_workspace);
	const struct workspace_activation *event = data;
	struct shell_output *screen = shell_output_of_wlr_output(taskbar->shell, event->output);
	if (screen) {
		focus_workspace(screen, event->index + 1);
	}
}

struct taskbar *taskbar_create(struct wl_display *display, struct shell *shell) {
	struct taskbar *taskbar = xcalloc(1, sizeof(*taskbar));
	taskbar->shell = shell;
	taskbar->manager = allocated(wlr_foreign_toplevel_manager_v1_create(display));
	taskbar->list = allocated(wlr_ext_foreign_toplevel_list_v1_create(display, 1));
	taskbar->workspaces = workspace_manager_create(display, WORKSPACES);
	listener_add(&taskbar->window, &shell->events.window, handle_window);
	listener_add(&taskbar->workspace, &shell->events.workspace, handle_workspace);
	listener_add(&taskbar->screens, &shell->events.screens, handle_screens);
	listener_add(&taskbar->activate_workspace, &taskbar->workspaces->events.activate,
		handle_activate_workspace);
	return taskbar;
}

void taskbar_destroy(struct taskbar *taskbar) {
	if (!taskbar) {
		return;
	}
	listener_remove(&taskbar->window);
	listener_remove(&taskbar->workspace);
	listener_remove(&taskbar->screens);
	listener_remove(&taskbar->activate_workspace);
	event_source_clear(&taskbar->idle);
	workspace_manager_destroy(taskbar->workspaces);
	free(taskbar);
}

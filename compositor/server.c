// Wires the compositor together, from start to teardown.
#include "compositor/server.h"

#include "compositor/brightness/brightness.h"
#include "compositor/composition/surface_content.h"
#include "compositor/control/control_socket.h"
#include "compositor/control/events.h"
#include "compositor/display/virtual/virtual_display.h"
#include "compositor/guard/client_limits.h"
#include "compositor/guard/request_checks.h"
#include "compositor/guard/sandbox.h"
#include "compositor/input/idle.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/output/linux_dmabuf.h"
#include "compositor/output/output_management.h"
#include "compositor/output/outputs.h"
#include "compositor/session/config_watch.h"
#include "compositor/session/startup.h"
#include "compositor/shell/error_banner.h"
#include "compositor/shell/foreign_toplevel.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/x11/xwayland.h"
#include "protocols/blur.h"
#include "protocols/commit_fences.h"
#include "protocols/effects.h"
#include "protocols/virtual_display.h"
#include "util/alloc.h"
#include "util/launcher.h"
#include "util/listener.h"

#include <drm_fourcc.h>
#include <stdlib.h>
#include <wlr/types/wlr_alpha_modifier_v1.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_content_type_v1.h>
#include <wlr/types/wlr_fractional_scale_v1.h>
#include <wlr/types/wlr_presentation_time.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_shm.h>
#include <wlr/types/wlr_single_pixel_buffer_v1.h>
#include <wlr/types/wlr_subcompositor.h>
#include <wlr/types/wlr_viewporter.h>
#include <wlr/util/log.h>

#define COMPOSITOR_VERSION 6

struct server {
	struct desktop desktop;
	struct server_options options;
	struct config *config;
	struct backend backend;
	struct renderer *renderer;
	struct wlr_scene *scene;
	struct contents contents;
	struct wlr_compositor *compositor;
	struct commit_fences *commit_fences;
	struct dmabuf *dmabuf;
	struct management *management;
	struct taskbar *taskbar;
	struct xwayland *xwayland;
	struct sandbox *sandbox;
	struct limits *limits;
	struct wl_protocol_logger *request_checks;
	struct startup *startup;
	struct config_watch *config_watch;
	struct control *control;
	struct events *events;
	bool lost;
	struct wl_event_source *recovery;
	struct wl_listener backend_lost, renderer_lost, content_change, keyboard_focus, input,
		output_remove;
};

static bool reload(struct desktop *desktop, struct error *error) {
	struct server *server = wl_container_of(desktop, server, desktop);
	struct config *config = config_load(server->options.config_path, command_check_line, error);
	if (config) {
		shell_set_config(desktop->shell, config);
		seat_set_config(desktop->seat, config);
		brightness_set_config(desktop->brightness, config);
		outputs_set_config(desktop->outputs, config);
		startup_set_cursor(config);
		banner_set(desktop->shell, NULL);
		config_destroy(server->config);
		server->config = config;
	} else {
		wlr_log(WLR_ERROR, "%s", error->text);
	}
	events_note_reload(server->events, config ? NULL : error->text);
	return config;
}

static void handle_config_saved(void *data) {
	struct server *server = data;
	struct error error;
	if (server->config->auto_reload && !reload(&server->desktop, &error)) {
		banner_set(server->desktop.shell, error.text);
	}
}

static bool run_binding(const char *command, void *data) {
	struct server *server = data;
	return command_run_line(&server->desktop, command);
}

static void handle_launch_failure(const char *command, const char *cause, void *data) {
	struct server *server = data;
	char *detail = xformat("%.80s: %s", command, cause);
	osd_warn(server->desktop.seat->osd, "A command could not start", detail);
	free(detail);
}

static void give_up(struct server *server, const char *why) {
	wlr_log(WLR_ERROR, "%s", why);
	server->lost = true;
	wl_display_terminate(server->desktop.display);
}

static void handle_backend_lost(struct wl_listener *listener, void *data) {
	struct server *server = wl_container_of(listener, server, backend_lost);
	give_up(server, "The host desktop or the graphics card has gone");
}

// Closing our last window on the host ends the session.
static void handle_output_remove(struct wl_listener *listener, void *data) {
	struct server *server = wl_container_of(listener, server, output_remove);
	const struct output *output = data;
	if (backend_is_nested(&server->backend) && !output_is_virtual(output->wlr_output) &&
		wl_list_empty(&server->desktop.outputs->list)) {
		wl_display_terminate(server->desktop.display);
	}
}

static void handle_renderer_lost(struct wl_listener *listener, void *data);

// After a GPU reset every GL object is void. Surfaces still hold their dmabufs, and are imported
// again as they are drawn.
static void replace_renderer(void *data) {
	struct server *server = data;
	server->recovery = NULL;
	struct error error;
	// The old one goes first, as the two would share one EGL display, which it terminates.
	listener_remove(&server->renderer_lost);
	server->desktop.outputs->renderer = NULL;
	renderer_destroy(server->renderer);
	server->renderer = renderer_create(server->options.renderer, server->backend.all, &error);
	if (!server->renderer) {
		server->desktop.outputs->timing.session_active = false; // nothing more may be drawn
		give_up(server, error.text);
		return;
	}
	listener_add(
		&server->renderer_lost, &server->renderer->importer->events.lost, handle_renderer_lost);
	outputs_set_renderer(server->desktop.outputs, server->renderer);
	cursor_image_refresh(&server->desktop.seat->pointer->image);
}

static void handle_renderer_lost(struct wl_listener *listener, void *data) {
	struct server *server = wl_container_of(listener, server, renderer_lost);
	if (!server->recovery) {
		wlr_log(WLR_ERROR, "The GPU was reset; starting the renderer again");
		server->recovery = allocated(wl_event_loop_add_idle(
			wl_display_get_event_loop(server->desktop.display), replace_renderer, server));
	}
}

static void handle_content_change(struct wl_listener *listener, void *data) {
	struct server *server = wl_container_of(listener, server, content_change);
	struct output *output;
	wl_list_for_each(output, &server->desktop.outputs->list, link) {
		scheduler_note_commit(&output->scheduler, data);
	}
	wl_signal_emit_mutable(&server->desktop.shell->events.surfaces, NULL);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct server *server = wl_container_of(listener, server, keyboard_focus);
	brightness_note_focus(server->desktop.brightness, server->desktop.shell->keyboard_focus);
}

static void handle_input(struct wl_listener *listener, void *data) {
	struct server *server = wl_container_of(listener, server, input);
	brightness_note_input(server->desktop.brightness);
}

// The globals that need no more of us than being there.
static void create_surface_globals(struct server *server) {
	struct wl_display *display = server->desktop.display;
	server->compositor = allocated(wlr_compositor_create(display, COMPOSITOR_VERSION, NULL));
	contents_init(&server->contents, server->compositor);
	server->commit_fences = commit_fences_create(server->compositor);
	// A real display controller cannot show shared memory.
	server->contents.release_early =
		server->backend.kind == BACKEND_DRM && server->renderer->on_gpu;
	uint32_t formats[RENDERER_MAX_SHM_FORMATS];
	allocated(wlr_shm_create(display, 1, formats, renderer_shm_formats(server->renderer, formats)));
	allocated(wlr_subcompositor_create(display));
	allocated(wlr_viewporter_create(display));
	allocated(wlr_fractional_scale_manager_v1_create(display, 1));
	allocated(wlr_alpha_modifier_v1_create(display));
	allocated(wlr_presentation_create(display, server->backend.all));
	allocated(wlr_single_pixel_buffer_manager_v1_create(display));
	server->contents.types = allocated(wlr_content_type_manager_v1_create(display, 1));
	blur_create_globals(display);
	effects_create_global(display);
}

static void create_desktop(struct server *server) {
	struct desktop *desktop = &server->desktop;
	struct wl_display *display = desktop->display;
	server->limits = limits_create(display);
	server->request_checks = request_checks_create(display);
	create_surface_globals(server);
	server->scene = allocated(wlr_scene_create());
	// With its root disabled, wlr_scene does not work out what is visible. We have no use for that,
	// and it would make each change cost as much as the whole scene.
	wlr_scene_node_set_enabled(&server->scene->tree.node, false);
	struct wlr_scene_tree *root = allocated(wlr_scene_tree_create(&server->scene->tree));
	desktop->outputs =
		outputs_create(display, &server->backend, server->renderer, root, server->config);
	server->dmabuf = dmabuf_create(display, desktop->outputs);
	desktop->brightness =
		brightness_create(display, desktop->outputs, desktop->launcher, server->config);
	desktop->shell = shell_create(display, root, desktop->outputs, server->config);
	desktop->seat =
		seat_create(display, &server->backend, desktop->shell, server->config, run_binding, server);
	launcher_watch_failures(desktop->launcher, handle_launch_failure, server);
	server->management = management_create(display, desktop->outputs);
	server->taskbar = taskbar_create(display, desktop->shell);
	if (server->config->xwayland) {
		server->xwayland =
			xwayland_create(display, server->compositor, desktop->shell, desktop->seat->wlr_seat);
	}
	server->sandbox = sandbox_create(display, server->xwayland);
	listener_add(&server->backend_lost, &server->backend.events.lost, handle_backend_lost);
	listener_add(
		&server->renderer_lost, &server->renderer->importer->events.lost, handle_renderer_lost);
	listener_add(&server->content_change, &server->contents.events.change, handle_content_change);
	listener_add(
		&server->keyboard_focus, &desktop->shell->events.keyboard_focus, handle_keyboard_focus);
	listener_add(&server->input, idle_input_signal(desktop->seat->idle), handle_input);
	listener_add(&server->output_remove, &desktop->outputs->events.remove, handle_output_remove);
}

static bool add_displays(struct server *server, struct error *error) {
	const struct virtual_options *displays = server->options.displays;
	size_t count = server->options.display_count;
	struct virtual_options standard;
	if (count == 0 && server->backend.kind == BACKEND_HEADLESS) {
		count = virtual_options_parse("1280x720", &standard, error);
		displays = &standard;
	}
	bool models_dmabufs = false;
	for (size_t i = 0; i < count; i++) {
		if (!virtual_display_add(server->backend.virtual_displays, &displays[i], error)) {
			return false;
		}
		models_dmabufs |=
			displays[i].fences || displays[i].formats & virtual_format_bit(DRM_FORMAT_NV12);
	}
	if (models_dmabufs) {
		virtual_display_create_global(server->desktop.display);
	}
	return true;
}

static bool open_sockets(struct server *server, struct error *error) {
	struct wl_display *display = server->desktop.display;
	const char *name = server->options.socket;
	if (name && wl_display_add_socket(display, name) != 0) {
		return fail(error,
			"cannot listen on the Wayland socket '%s'; is another compositor using it?", name);
	}
	name = name ? name : wl_display_add_socket_auto(display);
	if (!name) {
		return fail(error,
			"cannot make a Wayland socket in XDG_RUNTIME_DIR; is that a folder that you can write "
			"to?");
	}
	server->control = control_create(&server->desktop, name, error);
	if (!server->control) {
		return false;
	}
	server->events = events_create(&server->desktop, server->control);
	startup_set_environment(name, xwayland_display(server->xwayland));
	startup_set_cursor(server->config);
	wlr_log(WLR_INFO, "Listening on WAYLAND_DISPLAY=%s", name);
	return true;
}

static bool start(struct server *server, struct error *error) {
	struct wl_event_loop *loop = wl_display_get_event_loop(server->desktop.display);
	server->desktop.launcher = launcher_create(loop);
	if (!backend_init(&server->backend, loop, server->options.backend, error)) {
		return false;
	}
	server->renderer = renderer_create(server->options.renderer, server->backend.all, error);
	if (!server->renderer) {
		return false;
	}
	create_desktop(server);
	if (!add_displays(server, error) || !backend_start(&server->backend, error) ||
		!open_sockets(server, error)) {
		return false;
	}
	banner_set(server->desktop.shell, server->options.config_error);
	osd_welcome(server->desktop.seat->osd);
	char *path = config_find(server->options.config_path);
	server->config_watch = config_watch_create(loop, path, handle_config_saved, server);
	free(path);
	server->startup = startup_begin(
		loop, server->desktop.launcher, &server->config, server->backend.kind == BACKEND_DRM);
	return true;
}

struct server *server_create(
	const struct server_options *options, struct config *config, struct error *error) {
	struct server *server = xcalloc(1, sizeof(*server));
	server->options = *options;
	server->config = config;
	server->desktop = (struct desktop){
		.backend = &server->backend, .display = allocated(wl_display_create()), .reload = reload};
	if (!start(server, error)) {
		server_destroy(server);
		return NULL;
	}
	return server;
}

struct desktop *server_desktop(struct server *server) {
	return &server->desktop;
}

bool server_run(struct server *server) {
	wl_display_run(server->desktop.display);
	return !server->lost;
}

void server_destroy(struct server *server) {
	if (!server) {
		return;
	}
	struct desktop *desktop = &server->desktop;
	events_destroy(server->events);
	control_destroy(server->control);
	config_watch_destroy(server->config_watch);
	brightness_close(desktop->brightness);
	launcher_destroy(desktop->launcher);
	startup_end(server->startup);
	if (desktop->outputs && server->backend.session) {
		outputs_flatten(desktop->outputs); // the kernel would leave our overlays on the console
	}
	sandbox_destroy(server->sandbox);
	xwayland_destroy(server->xwayland);
	wl_display_destroy_clients(desktop->display);
	limits_destroy(server->limits);
	if (server->request_checks) {
		wl_protocol_logger_destroy(server->request_checks);
	}
	event_source_clear(&server->recovery);
	listener_remove(&server->backend_lost);
	listener_remove(&server->renderer_lost);
	listener_remove(&server->content_change);
	listener_remove(&server->keyboard_focus);
	listener_remove(&server->input);
	listener_remove(&server->output_remove);
	backend_finish(&server->backend);
	taskbar_destroy(server->taskbar);
	management_destroy(server->management);
	seat_destroy(desktop->seat);
	shell_destroy(desktop->shell);
	brightness_destroy(desktop->brightness);
	dmabuf_destroy(server->dmabuf);
	outputs_destroy(desktop->outputs);
	commit_fences_destroy(server->commit_fences);
	contents_finish(&server->contents);
	if (server->scene) {
		wlr_scene_node_destroy(&server->scene->tree.node);
	}
	renderer_destroy(server->renderer);
	wl_display_destroy(desktop->display);
	startup_destroy(server->startup);
	config_destroy(server->config);
	free(server);
}

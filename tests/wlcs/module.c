// Scrim as a WLCS integration module. WLCS makes every call on the compositor's own thread. The
// arguments name the globals on offer, as NAME=VERSION.
#include "compositor/control/command.h"

#include "compositor/server.h"
#include "compositor/shell/output_tracking.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "compositor/shell/window_actions.h"
#include "config/config.h"
#include "tests/wlcs/devices.h"
#include "util/alloc.h"
#include "util/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <wayland-client-core.h>
#include <wlcs/display_server.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_layer_shell_v1.h>
#include <wlr/util/log.h>

#define MAX_FD 1024

static const char settings[] = "[session]\nxwayland = off\nauto-reload = off\n";

struct module {
	WlcsDisplayServer base;
	WlcsIntegrationDescriptor descriptor;
	WlcsExtensionDescriptor *extensions;
	struct server *server;
	struct wl_client *clients[MAX_FD]; // by the descriptor that WLCS has for each
};

static struct desktop *desktop_of(WlcsDisplayServer *base) {
	return server_desktop(((struct module *)base)->server);
}

static int handle_calls(int fd, uint32_t mask, void *calls) {
	return wl_event_loop_dispatch(calls, 0) < 0;
}

static void run(WlcsDisplayServer *base, struct wl_event_loop *calls) {
	struct module *module = (struct module *)base;
	struct error error;
	struct virtual_options display;
	virtual_options_parse("1x1@1000", &display, &error);
	display.mode.width = display.mode.height = (int)SIDE;
	struct server_options options = {.backend = BACKEND_HEADLESS,
		.renderer = RENDERER_PIXMAN,
		.displays = &display,
		.display_count = 1};
	module->server = server_create(
		&options, allocated(config_parse("", settings, strlen(settings), NULL, &error)), &error);
	if (!module->server) {
		fprintf(stderr, "%s\n", error.text);
		abort();
	}
	struct wl_event_source *source =
		wl_event_loop_add_fd(wl_display_get_event_loop(desktop_of(base)->display),
			wl_event_loop_get_fd(calls), WL_EVENT_READABLE, handle_calls, calls);
	// Clients look for a touchscreen when they connect, before a case plugs in its own.
	WlcsTouch *touchscreen = devices_add_touch(desktop_of(base));
	server_run(module->server);
	touchscreen->destroy(touchscreen);
	wl_event_source_remove(source);
	server_destroy(module->server);
}

static void stop(WlcsDisplayServer *base) {
	wl_display_terminate(desktop_of(base)->display);
}

static int create_client_socket(WlcsDisplayServer *base) {
	int ends[2];
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || ends[1] >= MAX_FD) {
		return -1;
	}
	((struct module *)base)->clients[ends[1]] =
		wl_client_create(desktop_of(base)->display, ends[0]);
	return ends[1];
}

static void position_window(
	WlcsDisplayServer *base, wl_display *connection, wl_surface *proxy, int x, int y) {
	struct wl_client *client = ((struct module *)base)->clients[wl_display_get_fd(connection)];
	struct wl_resource *resource =
		wl_client_get_object(client, wl_proxy_get_id((struct wl_proxy *)proxy));
	struct wlr_surface *surface = resource ? wlr_surface_from_resource(resource) : NULL;
	struct window *window;
	wl_list_for_each(window, &desktop_of(base)->shell->windows, link) {
		if (window->descriptor.attrs.surface == surface) {
			window_move(window, x, y);
			return;
		}
	}
	struct wlr_layer_surface_v1 *layer =
		surface ? wlr_layer_surface_v1_try_from_wlr_surface(surface) : NULL;
	if (layer) {
		layer->pending.anchor =
			ZWLR_LAYER_SURFACE_V1_ANCHOR_TOP | ZWLR_LAYER_SURFACE_V1_ANCHOR_LEFT;
		layer->pending.margin.left = x;
		layer->pending.margin.top = y;
		layer->current.anchor = layer->pending.anchor;
		layer->current.margin = layer->pending.margin;
		shell_output_arrange(desktop_of(base)->shell->active_screen);
	}
}

static WlcsPointer *create_pointer(WlcsDisplayServer *base) {
	return devices_add_pointer(desktop_of(base));
}

static WlcsTouch *create_touch(WlcsDisplayServer *base) {
	return devices_add_touch(desktop_of(base));
}

static const WlcsIntegrationDescriptor *get_descriptor(const WlcsDisplayServer *base) {
	return &((const struct module *)base)->descriptor;
}

static WlcsDisplayServer *create_server(int argc, const char **argv) {
	struct module *module = xcalloc(1, sizeof(*module));
	module->base = (WlcsDisplayServer){WLCS_DISPLAY_SERVER_VERSION, NULL, stop,
		create_client_socket, position_window, create_pointer, create_touch, get_descriptor, run};
	module->extensions = xcalloc(argc, sizeof(*module->extensions));
	module->descriptor =
		(WlcsIntegrationDescriptor){WLCS_INTEGRATION_DESCRIPTOR_VERSION, 0, module->extensions};
	for (int i = 0; i < argc; i++) {
		const char *equals = strchr(argv[i], '=');
		if (equals && argv[i][0] != '-') {
			module->extensions[module->descriptor.num_extensions++] = (WlcsExtensionDescriptor){
				xformat("%.*s", (int)(equals - argv[i]), argv[i]), strtoul(equals + 1, NULL, 10)};
		}
	}
	log_set_level(WLR_ERROR);
	return &module->base;
}

static void destroy_server(WlcsDisplayServer *base) {
	struct module *module = (struct module *)base;
	for (size_t i = 0; i < module->descriptor.num_extensions; i++) {
		free((char *)module->extensions[i].name);
	}
	free(module->extensions);
	free(module);
}

const WlcsServerIntegration wlcs_server_integration = {
	WLCS_SERVER_INTEGRATION_VERSION, create_server, destroy_server};

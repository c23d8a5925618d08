// The connection to the compositor, and all that a script has made on it.
#include "clients/scrim-client/client.h"

#include "alpha-modifier-v1-client-protocol.h"
#include "clients/scrim-client/receiver.h"
#include "content-type-v1-client-protocol.h"
#include "linux-dmabuf-v1-client-protocol.h"
#include "presentation-time-client-protocol.h"
#include "scrim-brightness-v1-client-protocol.h"
#include "scrim-effects-v1-client-protocol.h"
#include "scrim-virtual-display-v1-client-protocol.h"
#include "single-pixel-buffer-v1-client-protocol.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "viewporter-client-protocol.h"
#include "virtual-keyboard-unstable-v1-client-protocol.h"
#include "wlr-layer-shell-unstable-v1-client-protocol.h"
#include "wlr-virtual-pointer-unstable-v1-client-protocol.h"
#include "xdg-decoration-unstable-v1-client-protocol.h"
#include "xdg-shell-client-protocol.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#define GLOBAL(member, name, version) {&name##_interface, offsetof(struct client, member), version}

static const struct global {
	const struct wl_interface *interface;
	size_t offset;
	uint32_t version; // the highest that we speak
} globals[] = {
	GLOBAL(compositor, wl_compositor, 6),
	GLOBAL(subcompositor, wl_subcompositor, 1),
	GLOBAL(shm, wl_shm, 1),
	GLOBAL(seat, wl_seat, 4),
	GLOBAL(wm_base, xdg_wm_base, 3),
	GLOBAL(decorations, zxdg_decoration_manager_v1, 1),
	GLOBAL(content_types, wp_content_type_manager_v1, 1),
	GLOBAL(layer_shell, zwlr_layer_shell_v1, 4),
	GLOBAL(viewporter, wp_viewporter, 1),
	GLOBAL(presentation, wp_presentation, 1),
	GLOBAL(alpha_modifier, wp_alpha_modifier_v1, 1),
	GLOBAL(dmabuf, zwp_linux_dmabuf_v1, 4),
	GLOBAL(keyboard_manager, zwp_virtual_keyboard_manager_v1, 1),
	GLOBAL(pointer_manager, zwlr_virtual_pointer_manager_v1, 1),
	GLOBAL(single_pixels, wp_single_pixel_buffer_manager_v1, 1),
	GLOBAL(virtual_display, scrim_virtual_display_v1, 1),
	GLOBAL(effects, scrim_effects_manager_v1, 1),
	GLOBAL(brightness, scrim_brightness_manager_v1, 1),
};

static void **global_slot(struct client *client, const struct global *global) {
	return (void **)((char *)client + global->offset);
}

bool client_has(const void *global, size_t offset, struct error *error) {
	for (size_t i = 0; !global && i < LENGTH(globals); i++) {
		if (globals[i].offset == offset) {
			error_set(error, "the compositor does not offer %s", globals[i].interface->name);
		}
	}
	return global;
}

static int dispatch_output(const void *unused, void *proxy, uint32_t opcode,
	const struct wl_message *message, union wl_argument *args) {
	struct screen *screen = wl_proxy_get_user_data(proxy);
	if (strcmp(message->name, "name") == 0) {
		replace_string(&screen->name, args[0].s);
	}
	return 0;
}

static void handle_ping(void *data, struct xdg_wm_base *wm_base, uint32_t serial) {
	xdg_wm_base_pong(wm_base, serial);
}

static void handle_global(void *data, struct wl_registry *registry, uint32_t name,
	const char *interface, uint32_t version) {
	struct client *client = data;
	if (strcmp(interface, wl_output_interface.name) == 0) {
		struct screen *screen = xcalloc(1, sizeof(*screen));
		screen->global = name;
		screen->name = xstrdup("");
		screen->output =
			wl_registry_bind(registry, name, &wl_output_interface, version < 4 ? version : 4);
		wl_proxy_add_dispatcher((struct wl_proxy *)screen->output, dispatch_output, NULL, screen);
		wl_list_insert(client->screens.prev, &screen->link);
	}
	for (size_t i = 0; i < LENGTH(globals); i++) {
		const struct global *global = &globals[i];
		if (strcmp(interface, global->interface->name) == 0 && !*global_slot(client, global)) {
			*global_slot(client, global) = wl_registry_bind(registry, name, global->interface,
				version < global->version ? version : global->version);
		}
	}
}

static void screen_destroy(struct screen *screen) {
	wl_output_destroy(screen->output);
	wl_list_remove(&screen->link);
	free(screen->name);
	free(screen);
}

static void handle_global_remove(void *data, struct wl_registry *registry, uint32_t name) {
	struct client *client = data;
	struct screen *screen, *next;
	wl_list_for_each_safe(screen, next, &client->screens, link) {
		if (screen->global == name) {
			screen_destroy(screen);
		}
	}
}

// A protocol error is reported with the script's line instead.
static void ignore_log(const char *format, va_list args) {
}

bool client_connect(struct client *client, int timeout_ms, struct error *error) {
	static const struct wl_registry_listener registry_listener = {
		handle_global, handle_global_remove};
	static const struct xdg_wm_base_listener wm_base_listener = {handle_ping};
	*client = (struct client){.timeout_ms = timeout_ms};
	wl_list_init(&client->screens);
	wl_list_init(&client->surfaces);
	wl_log_set_handler_client(ignore_log);
	client->display = wl_display_connect(NULL);
	if (!client->display) {
		return fail(error, "cannot connect to a compositor; does WAYLAND_DISPLAY name one?");
	}
	wl_display_set_max_buffer_size(client->display, (size_t)1 << 24);
	client->registry = wl_display_get_registry(client->display);
	wl_registry_add_listener(client->registry, &registry_listener, client);
	if (!client_roundtrip(client, error) || !client_needs(client, compositor, error) ||
		!client_needs(client, shm, error)) {
		return false;
	}
	if (client->wm_base) {
		xdg_wm_base_add_listener(client->wm_base, &wm_base_listener, client);
	}
	receiver_start(client);
	return client_roundtrip(client, error);
}

void client_finish(struct client *client) {
	remote_close(&client->remote);
	if (!client->display) {
		return;
	}
	receiver_stop(client);
	struct screen *screen, *next;
	wl_list_for_each_safe(screen, next, &client->screens, link) {
		screen_destroy(screen);
	}
	for (size_t i = 0; i < LENGTH(globals); i++) {
		if (*global_slot(client, &globals[i])) {
			wl_proxy_destroy(*global_slot(client, &globals[i]));
		}
	}
	wl_registry_destroy(client->registry);
	wl_display_disconnect(client->display);
}

static bool explain_failure(struct client *client, struct error *error) {
	const struct wl_interface *interface = NULL;
	uint32_t code = wl_display_get_protocol_error(client->display, &interface, NULL);
	if (interface || wl_display_get_error(client->display) == EPROTO) {
		return fail(error, "protocol error %s %u", interface ? interface->name : "unknown", code);
	}
	return fail(error, "the compositor closed the connection");
}

bool client_dispatch(
	struct client *client, int fd, int64_t deadline, bool *readable, struct error *error) {
	struct wl_display *display = client->display;
	if (wl_display_get_error(display)) {
		return explain_failure(client, error);
	}
	if (wl_display_prepare_read(display) == 0) {
		bool congested = wl_display_flush(display) < 0 && errno == EAGAIN;
		struct pollfd fds[] = {
			{wl_display_get_fd(display), (short)(POLLIN | (congested ? POLLOUT : 0))},
			{fd, POLLIN}};
		int64_t left = deadline - clock_now();
		int timeout = left > 0 ? (int)(left / MILLISECOND) + 1 : 0;
		poll(fds, LENGTH(fds), deadline ? timeout : -1);
		if (readable) {
			*readable = fds[1].revents;
		}
		if (fds[0].revents & ~POLLOUT) {
			wl_display_read_events(display);
		} else {
			wl_display_cancel_read(display);
		}
	}
	return wl_display_dispatch_pending(display) >= 0 || explain_failure(client, error);
}

bool client_wait_for(
	struct client *client, const bool *flag, const char *what, struct error *error) {
	int64_t deadline = clock_now() + client->timeout_ms * MILLISECOND;
	while (!*flag) {
		if (clock_now() >= deadline) {
			return fail(error, "gave up waiting for %s", what);
		}
		if (!client_dispatch(client, -1, deadline, NULL, error)) {
			return false;
		}
	}
	return true;
}

static void handle_done(void *data, struct wl_callback *callback, uint32_t serial) {
	*(bool *)data = true;
}

bool client_roundtrip(struct client *client, struct error *error) {
	static const struct wl_callback_listener listener = {handle_done};
	bool done = false;
	struct wl_callback *callback = wl_display_sync(client->display);
	wl_callback_add_listener(callback, &listener, &done);
	bool ok = client_wait_for(client, &done, "the compositor", error);
	wl_callback_destroy(callback);
	return ok;
}

struct remote *client_remote(struct client *client, struct error *error) {
	return client->remote.stream || remote_open(&client->remote, error) ? &client->remote : NULL;
}

bool client_ask(
	struct client *client, const char *const *words, struct answer *answer, struct error *error) {
	return (client->expected_error || client_roundtrip(client, error)) &&
		client_remote(client, error) && remote_ask(&client->remote, words, answer, error);
}

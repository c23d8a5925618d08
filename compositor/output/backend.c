// Starts the kind of backend that was asked for, with the virtual displays beside it.
#include "compositor/output/backend.h"

#include "compositor/display/virtual/virtual_display.h"
#include "util/alloc.h"
#include "util/environment.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/backend/multi.h>
#include <wlr/backend/session.h>

static const char *variable(const char *name) {
	const char *value = getenv(name);
	return value && value[0] ? value : NULL;
}

enum backend_kind backend_detect(void) {
	if (variable("WAYLAND_DISPLAY") || variable("WAYLAND_SOCKET")) {
		return BACKEND_WAYLAND;
	}
	return variable("DISPLAY") ? BACKEND_X11 : BACKEND_DRM;
}

// wlroots chooses by the environment, so we show it one in which only our choice is possible.
static struct wlr_backend *autocreate(struct backend *backend, struct wl_event_loop *loop) {
	bool wayland = backend->kind == BACKEND_WAYLAND;
	const char *host = variable("WAYLAND_DISPLAY") ? variable("WAYLAND_DISPLAY") : "wayland-0";
	struct borrowed_variable borrowed[] = {
		variable_borrow("WLR_BACKENDS", NULL),
		variable_borrow("WAYLAND_DISPLAY", wayland ? host : NULL),
		variable_borrow("DISPLAY", backend->kind == BACKEND_X11 ? variable("DISPLAY") : NULL),
		variable_borrow("WLR_DRM_FORCE_LIBLIFTOFF", NULL), // it would fight us for the overlays
	};
	if (!wayland) {
		unsetenv("WAYLAND_SOCKET");
	}
	struct wlr_backend *all = wlr_backend_autocreate(loop, &backend->session);
	for (size_t i = 0; i < LENGTH(borrowed); i++) {
		variable_return(&borrowed[i]);
	}
	return all;
}

static struct wlr_backend *create(
	struct backend *backend, struct wl_event_loop *loop, struct error *error) {
	switch (backend->kind) {
	case BACKEND_WAYLAND:
		error_set(error,
			"cannot reach a Wayland desktop to run in; check WAYLAND_DISPLAY, or use --backend "
			"headless");
		return autocreate(backend, loop);
	case BACKEND_X11:
		error_set(
			error, "cannot reach an X server to run in; check DISPLAY, or use --backend headless");
		return variable("DISPLAY") ? autocreate(backend, loop) : NULL;
	case BACKEND_DRM:
		error_set(error,
			"cannot get a seat with a graphics card; log in on a text console, with logind or "
			"seatd running, or use --backend headless");
		return autocreate(backend, loop);
	default:
		return allocated(wlr_multi_backend_create(loop));
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct backend *backend = wl_container_of(listener, backend, destroy);
	listener_remove(&backend->destroy);
	backend->all = backend->virtual_displays = NULL;
	wl_signal_emit_mutable(&backend->events.lost, NULL);
}

bool backend_init(struct backend *backend, struct wl_event_loop *loop, enum backend_kind kind,
	struct error *error) {
	*backend = (struct backend){.kind = kind};
	wl_signal_init(&backend->events.lost);
	backend->all = create(backend, loop, error);
	if (!backend->all) {
		return false;
	}
	listener_add(&backend->destroy, &backend->all->events.destroy, handle_destroy);
	backend->virtual_displays = virtual_backend_create(loop);
	return wlr_multi_backend_add(backend->all, backend->virtual_displays) ||
		fail(error, "out of memory");
}

bool backend_start(struct backend *backend, struct error *error) {
	// A kiosk has no keyboard, and one can be plugged in later.
	struct borrowed_variable no_devices = variable_borrow("WLR_LIBINPUT_NO_DEVICES", "1");
	bool ok = wlr_backend_start(backend->all);
	variable_return(&no_devices);
	return ok || fail(error, "the backend did not start; -v shows why");
}

void backend_finish(struct backend *backend) {
	listener_remove(&backend->destroy);
	wlr_backend_destroy(backend->all);
	wlr_session_destroy(backend->session);
	*backend = (struct backend){0};
}

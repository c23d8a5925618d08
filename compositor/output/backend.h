// Starts the kind of backend that was asked for, with the virtual displays beside it.
#pragma once

#include "util/error.h"

#include <wayland-server-core.h>

enum backend_kind {
	BACKEND_AUTO,
	BACKEND_DRM,
	BACKEND_WAYLAND,
	BACKEND_X11,
	BACKEND_HEADLESS,
};

struct backend {
	enum backend_kind kind; // never BACKEND_AUTO
	struct wlr_backend *all; // NULL once the host or the GPU has gone
	struct wlr_backend *virtual_displays;
	struct wlr_session *session; // NULL unless DRM

	struct {
		struct wl_signal lost;
	} events;

	// private
	struct wl_listener destroy;
};

// What BACKEND_AUTO comes to in this environment.
enum backend_kind backend_detect(void);

bool backend_init(struct backend *backend, struct wl_event_loop *loop, enum backend_kind kind,
	struct error *error);
bool backend_start(struct backend *backend, struct error *error);
void backend_finish(struct backend *backend);

static inline bool backend_is_nested(const struct backend *backend) {
	return backend->kind == BACKEND_WAYLAND || backend->kind == BACKEND_X11;
}

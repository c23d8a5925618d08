// Adding and removing listeners and event sources.
#pragma once

#include <wayland-server-core.h>

static inline void listener_add(
	struct wl_listener *listener, struct wl_signal *signal, wl_notify_func_t notify) {
	listener->notify = notify;
	wl_signal_add(signal, listener);
}

// Does nothing for a listener that is zeroed or already removed.
static inline void listener_remove(struct wl_listener *listener) {
	if (listener->link.next) {
		wl_list_remove(&listener->link);
	}
}

// Takes NULL, and leaves `*source` NULL.
static inline void event_source_clear(struct wl_event_source **source) {
	if (*source) {
		wl_event_source_remove(*source);
		*source = NULL;
	}
}

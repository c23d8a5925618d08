// idle-notify and idle-inhibit.
#include "compositor/input/idle.h"

#include "compositor/composition/surface_content.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_idle_inhibit_v1.h>
#include <wlr/types/wlr_idle_notify_v1.h>

struct idle {
	struct wlr_seat *seat;
	struct wlr_idle_notifier_v1 *notifier;
	struct wlr_idle_inhibit_manager_v1 *manager;
	struct wl_list inhibitors;
	struct wl_signal input;
	struct wl_listener new_inhibitor, composed;
};

struct inhibitor {
	struct idle *idle;
	struct wl_list link;
	struct wlr_idle_inhibitor_v1 *wlr;
	struct wl_listener destroy;
};

// A video player's own surface is often wholly covered by a subsurface, which counts for it.
static void note_in_view(struct wlr_surface *surface, int x, int y, void *data) {
	const struct content *content = content_from_surface(surface);
	if (!content) {
		return;
	}
	const struct layer *layer;
	wl_list_for_each(layer, &content->layers, content_link) {
		*(bool *)data |= layer->in_view;
	}
}

static void update(struct idle *idle) {
	bool inhibited = false;
	struct inhibitor *inhibitor;
	wl_list_for_each(inhibitor, &idle->inhibitors, link) {
		if (inhibitor->wlr->surface->mapped) {
			wlr_surface_for_each_surface(inhibitor->wlr->surface, note_in_view, &inhibited);
		}
	}
	wlr_idle_notifier_v1_set_inhibited(idle->notifier, inhibited);
}

static void handle_inhibitor_destroy(struct wl_listener *listener, void *data) {
	struct inhibitor *inhibitor = wl_container_of(listener, inhibitor, destroy);
	listener_remove(&inhibitor->destroy);
	wl_list_remove(&inhibitor->link);
	update(inhibitor->idle);
	free(inhibitor);
}

static void handle_new_inhibitor(struct wl_listener *listener, void *data) {
	struct idle *idle = wl_container_of(listener, idle, new_inhibitor);
	struct inhibitor *inhibitor = xcalloc(1, sizeof(*inhibitor));
	inhibitor->idle = idle;
	inhibitor->wlr = data;
	wl_list_insert(&idle->inhibitors, &inhibitor->link);
	listener_add(&inhibitor->destroy, &inhibitor->wlr->events.destroy, handle_inhibitor_destroy);
	update(idle);
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct idle *idle = wl_container_of(listener, idle, composed);
	update(idle);
}

void idle_note_key(struct idle *idle, bool pressed) {
	wlr_idle_notifier_v1_notify_activity(idle->notifier, idle->seat);
	if (pressed) {
		wl_signal_emit(&idle->input, NULL);
	}
}

void idle_note_activity(struct idle *idle) {
	idle_note_key(idle, true);
}

struct wl_signal *idle_input_signal(struct idle *idle) {
	return &idle->input;
}

struct idle *idle_create(
	struct wl_display *display, struct wlr_seat *seat, struct outputs *outputs) {
	struct idle *idle = xcalloc(1, sizeof(*idle));
	idle->seat = seat;
	wl_list_init(&idle->inhibitors);
	wl_signal_init(&idle->input);
	idle->notifier = allocated(wlr_idle_notifier_v1_create(display));
	idle->manager = allocated(wlr_idle_inhibit_v1_create(display));
	listener_add(&idle->new_inhibitor, &idle->manager->events.new_inhibitor, handle_new_inhibitor);
	listener_add(&idle->composed, &outputs->events.composed, handle_composed);
	return idle;
}

void idle_destroy(struct idle *idle) {
	listener_remove(&idle->new_inhibitor);
	listener_remove(&idle->composed);
	free(idle);
}

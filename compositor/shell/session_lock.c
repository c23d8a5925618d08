// ext-session-lock.
#include "compositor/shell/session_lock.h"

#include "compositor/composition/surface_content.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/scene_descriptor.h"
#include "compositor/shell/scene_sync.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_session_lock_v1.h>

struct lock {
	struct shell *shell;
	struct wlr_session_lock_v1 *locker; // NULL if there is none, locked or not
	uint64_t mark; // the locker hears that it is locked once this is on every screen; then 0
	struct wl_list surfaces;
	struct wl_listener new_lock, outputs_change, vblank;
	struct wl_listener new_surface, unlock, locker_destroy;
};

struct lock_surface {
	struct scene_descriptor descriptor;
	struct lock *lock;
	struct wl_list link;
	struct wlr_session_lock_surface_v1 *wlr;
	struct wlr_box box;
	struct wl_listener map, destroy;
};

// Tells each screen of its surface, for the keyboard's sake.
static void sync_surfaces(struct lock *lock) {
	struct shell_output *screen;
	wl_list_for_each(screen, &lock->shell->screens, link) {
		screen->lock_surface = NULL;
	}
	const struct lock_surface *surface;
	wl_list_for_each(surface, &lock->surfaces, link) {
		screen = shell_output_of_wlr_output(lock->shell, surface->wlr->output);
		if (screen && surface->wlr->surface->mapped && !wlr_box_empty(&surface->box)) {
			screen->lock_surface = surface->wlr->surface;
		}
	}
	shell_sync(lock->shell);
}

static void place(struct lock_surface *surface) {
	const struct shell_output *screen =
		shell_output_of_wlr_output(surface->lock->shell, surface->wlr->output);
	struct wlr_box box = screen ? screen->box : (struct wlr_box){0};
	if (screen && (box.width != surface->box.width || box.height != surface->box.height)) {
		wlr_session_lock_surface_v1_configure(surface->wlr, box.width, box.height);
	}
	surface->box = box;
	wlr_scene_node_set_position(&surface->descriptor.tree->node, box.x, box.y);
	wlr_scene_node_set_enabled(&surface->descriptor.tree->node, screen);
}

static void handle_surface_map(struct wl_listener *listener, void *data) {
	struct lock_surface *surface = wl_container_of(listener, surface, map);
	sync_surfaces(surface->lock);
}

static void handle_surface_destroy(struct wl_listener *listener, void *data) {
	struct lock_surface *surface = wl_container_of(listener, surface, destroy);
	listener_remove(&surface->map);
	listener_remove(&surface->destroy);
	wl_list_remove(&surface->link);
	descriptor_finish(&surface->descriptor);
	sync_surfaces(surface->lock);
	free(surface);
}

static void handle_new_surface(struct wl_listener *listener, void *data) {
	struct lock *lock = wl_container_of(listener, lock, new_surface);
	struct wlr_session_lock_surface_v1 *wlr = data;
	struct lock_surface *surface = xcalloc(1, sizeof(*surface));
	surface->lock = lock;
	surface->wlr = wlr;
	wl_list_insert(lock->surfaces.prev, &surface->link);
	descriptor_init(&surface->descriptor, DESCRIPTOR_OTHER,
		allocated(wlr_scene_tree_create(lock->shell->strata[STRATUM_LOCK])), wlr->surface, "lock");
	allocated(wlr_scene_subsurface_tree_create(surface->descriptor.tree, wlr->surface));
	listener_add(&surface->map, &wlr->surface->events.map, handle_surface_map);
	listener_add(&surface->destroy, &wlr->events.destroy, handle_surface_destroy);
	surface_advise(wlr->surface, wlr->output);
	place(surface);
}

// A locker may go on to suspend the machine, so it is not told before the desktop is out of sight.
static void confirm_if_hidden(struct lock *lock) {
	if (!lock->mark) {
		return;
	}
	struct output *output;
	wl_list_for_each(output, &lock->shell->outputs->list, link) {
		if (!scheduler_has_shown(&output->scheduler, lock->mark)) {
			return;
		}
	}
	lock->mark = 0;
	wlr_session_lock_v1_send_locked(lock->locker);
}

static void set_locked(struct shell *shell, bool locked) {
	if (shell->locked != locked) {
		shell->locked = locked;
		shell->outputs->lock_mark = locked ? outputs_mark(shell->outputs) : 0;
		wl_signal_emit_mutable(&shell->events.lock, NULL);
	}
	shell_sync(shell);
}

static void handle_unlock(struct wl_listener *listener, void *data) {
	struct lock *lock = wl_container_of(listener, lock, unlock);
	set_locked(lock->shell, false);
}

static void handle_locker_destroy(struct wl_listener *listener, void *data) {
	struct lock *lock = wl_container_of(listener, lock, locker_destroy);
	listener_remove(&lock->new_surface);
	listener_remove(&lock->unlock);
	listener_remove(&lock->locker_destroy);
	lock->locker = NULL;
	lock->mark = 0;
}

static void handle_new_lock(struct wl_listener *listener, void *data) {
	struct lock *lock = wl_container_of(listener, lock, new_lock);
	struct wlr_session_lock_v1 *locker = data;
	if (lock->locker) {
		wlr_session_lock_v1_destroy(locker);
		return;
	}
	lock->locker = locker;
	listener_add(&lock->new_surface, &locker->events.new_surface, handle_new_surface);
	listener_add(&lock->unlock, &locker->events.unlock, handle_unlock);
	listener_add(&lock->locker_destroy, &locker->events.destroy, handle_locker_destroy);
	set_locked(lock->shell, true);
	lock->mark = outputs_mark(lock->shell->outputs);
	struct output *output;
	wl_list_for_each(output, &lock->shell->outputs->list, link) {
		scheduler_force(&output->scheduler);
	}
	confirm_if_hidden(lock);
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct lock *lock = wl_container_of(listener, lock, outputs_change);
	struct lock_surface *surface;
	wl_list_for_each(surface, &lock->surfaces, link) {
		place(surface);
	}
	if (lock->shell->locked) {
		sync_surfaces(lock);
		confirm_if_hidden(lock);
	}
}

static void handle_vblank(struct wl_listener *listener, void *data) {
	struct lock *lock = wl_container_of(listener, lock, vblank);
	confirm_if_hidden(lock);
}

struct lock *lock_create(struct wl_display *display, struct shell *shell) {
	struct lock *lock = xcalloc(1, sizeof(*lock));
	lock->shell = shell;
	wl_list_init(&lock->surfaces);
	struct wlr_session_lock_manager_v1 *manager =
		allocated(wlr_session_lock_manager_v1_create(display));
	listener_add(&lock->new_lock, &manager->events.new_lock, handle_new_lock);
	listener_add(&lock->outputs_change, &shell->outputs->events.change, handle_outputs_change);
	listener_add(&lock->vblank, &shell->outputs->events.vblank, handle_vblank);
	return lock;
}

void lock_destroy(struct lock *lock) {
	listener_remove(&lock->new_lock);
	listener_remove(&lock->outputs_change);
	listener_remove(&lock->vblank);
	free(lock);
}

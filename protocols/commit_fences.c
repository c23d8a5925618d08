// Holds back a commit until its buffer is ready, so that no frame has to wait for a client's GPU.
#include "protocols/commit_fences.h"

#include "util/alloc.h"
#include "util/listener.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>
#include <wlr/types/wlr_buffer.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_subcompositor.h>

#define MAX_WAITS 256 // of one client; each holds two file descriptors
#define MAX_QUEUED 1024 // commits of one surface, behind a fence

struct commit_fences {
	struct wl_list waits; // struct wait.link
	struct wl_listener new_surface;
};

struct fenced_surface {
	struct commit_fences *fences;
	struct wlr_surface *surface;
	struct wlr_addon addon;
	struct wl_listener client_commit;
};

struct wait {
	struct wl_list link;
	struct wlr_surface *surface;
	uint32_t seq;
	int fd;
	bool passed_on; // to the commit of a parent
	struct wl_event_source *source;
};

static const struct wlr_addon_interface addon_interface;

static void wait_destroy(struct wait *wait) {
	event_source_clear(&wait->source);
	close(wait->fd);
	wl_list_remove(&wait->link);
	free(wait);
}

static int handle_signalled(int fd, uint32_t mask, void *data) {
	struct wait *wait = data;
	struct wlr_surface *surface = wait->surface;
	uint32_t seq = wait->seq;
	wait_destroy(wait);
	wlr_surface_unlock_cached(surface, seq);
	return 0;
}

static int count_waits(const struct commit_fences *fences, const struct wl_client *client) {
	int count = 0;
	const struct wait *wait;
	wl_list_for_each(wait, &fences->waits, link) {
		count += wl_resource_get_client(wait->surface->resource) == client;
	}
	return count;
}

static struct fenced_surface *fenced_from(struct wlr_surface *surface) {
	struct fenced_surface *fenced =
		wl_container_of(wlr_addon_find(&surface->addons, NULL, &addon_interface), fenced, addon);
	return fenced;
}

static struct wait *find_wait(
	const struct commit_fences *fences, const struct wlr_surface *surface) {
	struct wait *wait;
	wl_list_for_each(wait, &fences->waits, link) {
		if (wait->surface == surface) {
			return wait;
		}
	}
	return NULL;
}

void commit_fences_flush(struct wlr_surface *surface) {
	for (struct wait *wait; (wait = find_wait(fenced_from(surface)->fences, surface));) {
		handle_signalled(wait->fd, 0, wait);
	}
}

void commit_fences_wait_for(struct wlr_surface *surface, int fd) {
	if (poll(&(struct pollfd){fd, POLLIN}, 1, 0) != 0) {
		return;
	}
	struct fenced_surface *fenced = fenced_from(surface);
	struct wl_client *client = wl_resource_get_client(surface->resource);
	if (count_waits(fenced->fences, client) >= MAX_WAITS) {
		wl_client_post_implementation_error(
			client, "Scrim's limit for a client's unsignalled fences is %d", MAX_WAITS);
		return;
	}
	struct wait *wait = xcalloc(1, sizeof(*wait));
	wait->surface = surface;
	wait->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	wl_list_insert(&fenced->fences->waits, &wait->link);
	wait->source = wl_event_loop_add_fd(wl_display_get_event_loop(wl_client_get_display(client)),
		wait->fd, WL_EVENT_READABLE, handle_signalled, wait);
	if (wait->source) {
		wait->seq = wlr_surface_lock_pending(surface);
	} else {
		wait_destroy(wait);
		wl_client_post_no_memory(client);
	}
}

// Whether `surface` shows its commits only together with those of `ancestor`.
static bool is_synchronised_to(struct wlr_surface *surface, const struct wlr_surface *ancestor) {
	for (struct wlr_subsurface *subsurface;
		(subsurface = wlr_subsurface_try_from_wlr_surface(surface)); surface = subsurface->parent) {
		if (subsurface->parent == ancestor) {
			return subsurface->has_cache;
		}
	}
	return false;
}

// A parent's commit waits for its synchronised subsurfaces too, or they would come apart. What a
// subsurface takes on from its own is passed on in turn.
static void wait_for_subsurfaces(struct fenced_surface *fenced) {
	struct wait *wait;
	wl_list_for_each(wait, &fenced->fences->waits, link) { // new ones go in at the head
		if (!wait->passed_on && is_synchronised_to(wait->surface, fenced->surface)) {
			wait->passed_on = true;
			commit_fences_wait_for(fenced->surface, wait->fd);
		}
	}
}

static void handle_client_commit(struct wl_listener *listener, void *data) {
	struct fenced_surface *fenced = wl_container_of(listener, fenced, client_commit);
	struct wlr_surface *surface = fenced->surface;
	wait_for_subsurfaces(fenced);
	struct wlr_dmabuf_attributes dmabuf;
	if (surface->pending.buffer && wlr_buffer_get_dmabuf(surface->pending.buffer, &dmabuf)) {
		for (int i = 0; i < dmabuf.n_planes; i++) {
			commit_fences_wait_for(surface, dmabuf.fd[i]); // readable once every writer is done
		}
	}
	if (find_wait(fenced->fences, surface) &&
		surface->pending.seq - surface->current.seq > MAX_QUEUED) {
		wl_client_post_implementation_error(wl_resource_get_client(surface->resource),
			"Scrim's limit for commits behind a fence is %d", MAX_QUEUED);
	}
}

static void handle_surface_destroy(struct wlr_addon *addon) {
	struct fenced_surface *fenced = wl_container_of(addon, fenced, addon);
	struct wait *wait, *next;
	wl_list_for_each_safe(wait, next, &fenced->fences->waits, link) {
		if (wait->surface == fenced->surface) {
			wait_destroy(wait);
		}
	}
	listener_remove(&fenced->client_commit);
	wlr_addon_finish(addon);
	free(fenced);
}

static const struct wlr_addon_interface addon_interface = {
	.name = "scrim_commit_fences",
	.destroy = handle_surface_destroy,
};

static void handle_new_surface(struct wl_listener *listener, void *data) {
	struct commit_fences *fences = wl_container_of(listener, fences, new_surface);
	struct wlr_surface *surface = data;
	struct fenced_surface *fenced = xcalloc(1, sizeof(*fenced));
	fenced->fences = fences;
	fenced->surface = surface;
	wlr_addon_init(&fenced->addon, &surface->addons, NULL, &addon_interface);
	listener_add(&fenced->client_commit, &surface->events.client_commit, handle_client_commit);
}

struct commit_fences *commit_fences_create(struct wlr_compositor *compositor) {
	struct commit_fences *fences = xcalloc(1, sizeof(*fences));
	wl_list_init(&fences->waits);
	listener_add(&fences->new_surface, &compositor->events.new_surface, handle_new_surface);
	return fences;
}

void commit_fences_destroy(struct commit_fences *fences) {
	if (fences) {
		listener_remove(&fences->new_surface);
		free(fences);
	}
}

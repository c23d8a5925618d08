// The server side of linux-drm-syncobj-v1.
//
// wlroots 0.18 has one too. It waits only until a fence exists, never signals a release point, and
// uses freed memory if the client destroys its object while a commit waits.
#include "protocols/syncobj.h"

#include "linux-drm-syncobj-v1-protocol.h"
#include "protocols/commit_fences.h"
#include "protocols/surface_extension.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <wlr/render/drm_syncobj.h>
#include <wlr/types/wlr_buffer.h>
#include <xf86drm.h>

#define MAX_RELEASES 64 // timelines that wait for one buffer

struct syncobj {
	struct wl_global *global;
	int fd;
	drawing_fence_func drawing_fence;
	void *data;
};

struct point {
	struct wlr_drm_syncobj_timeline *timeline; // referenced; NULL for none
	uint64_t value;
};

struct synced_surface {
	struct syncobj *syncobj;
	struct wl_resource *resource;
	struct wlr_surface *surface;
	struct point acquire, release; // for the next commit
	struct wl_listener client_commit, surface_destroy;
};

// A point to signal when nothing holds the buffer any more: no surface, no plane and no texture.
struct release {
	struct syncobj *syncobj;
	struct point point;
	struct wl_listener release;
};

static void point_clear(struct point *point) {
	wlr_drm_syncobj_timeline_unref(point->timeline);
	*point = (struct point){0};
}

static void handle_release(struct wl_listener *listener, void *data) {
	struct release *release = wl_container_of(listener, release, release);
	struct point *point = &release->point;
	int fence = release->syncobj->drawing_fence(release->syncobj->data);
	if (fence < 0 ||
		!wlr_drm_syncobj_timeline_import_sync_file(point->timeline, point->value, fence)) {
		drmSyncobjTimelineSignal(release->syncobj->fd, &point->timeline->handle, &point->value, 1);
	}
	listener_remove(&release->release);
	point_clear(point);
	free(release);
}

// A buffer can be committed again while it is shown. On one timeline, the highest point does for
// all.
static void release_later(struct synced_surface *synced, struct wlr_buffer *buffer) {
	int count = 0;
	struct release *release = NULL;
	struct wl_listener *listener;
	wl_list_for_each(listener, &buffer->events.release.listener_list, link) {
		release =
			listener->notify == handle_release ? wl_container_of(listener, release, release) : NULL;
		count += release != NULL;
		if (release && release->point.timeline == synced->release.timeline) {
			uint64_t *value = &release->point.value;
			*value = *value > synced->release.value ? *value : synced->release.value;
			return;
		}
	}
	if (count >= MAX_RELEASES) {
		wl_client_post_implementation_error(wl_resource_get_client(synced->resource),
			"Scrim's limit for the release points of a buffer is %d", MAX_RELEASES);
		return;
	}
	release = xcalloc(1, sizeof(*release));
	release->syncobj = synced->syncobj;
	release->point = synced->release;
	wlr_drm_syncobj_timeline_ref(release->point.timeline);
	listener_add(&release->release, &buffer->events.release, handle_release);
}

static bool wait_for_acquire(struct synced_surface *synced) {
	const struct point *point = &synced->acquire;
	bool signalled = false;
	if (wlr_drm_syncobj_timeline_check(
			point->timeline, point->value, DRM_SYNCOBJ_WAIT_FLAGS_WAIT_FOR_SUBMIT, &signalled) &&
		signalled) {
		return true;
	}
	int event = eventfd(0, EFD_CLOEXEC);
	bool ok = event >= 0 &&
		drmSyncobjEventfd(synced->syncobj->fd, point->timeline->handle, point->value, event, 0) ==
			0;
	if (ok) {
		commit_fences_wait_for(synced->surface, event);
	}
	if (event >= 0) {
		close(event);
	}
	return ok;
}

// Returns what is wrong with the points, or NULL.
static const char *check_points(const struct synced_surface *synced, uint32_t *code) {
	const struct point *acquire = &synced->acquire, *release = &synced->release;
	if (!synced->surface->pending.buffer) {
		*code = WP_LINUX_DRM_SYNCOBJ_SURFACE_V1_ERROR_NO_BUFFER;
		return acquire->timeline || release->timeline ? "a point was set, but no buffer" : NULL;
	}
	if (!acquire->timeline) {
		*code = WP_LINUX_DRM_SYNCOBJ_SURFACE_V1_ERROR_NO_ACQUIRE_POINT;
		return "the buffer has no acquire point";
	}
	if (!release->timeline) {
		*code = WP_LINUX_DRM_SYNCOBJ_SURFACE_V1_ERROR_NO_RELEASE_POINT;
		return "the buffer has no release point";
	}
	*code = WP_LINUX_DRM_SYNCOBJ_SURFACE_V1_ERROR_CONFLICTING_POINTS;
	return acquire->timeline == release->timeline && acquire->value >= release->value
		? "the release point is not after the acquire point"
		: NULL;
}

static void handle_client_commit(struct wl_listener *listener, void *data) {
	struct synced_surface *synced = wl_container_of(listener, synced, client_commit);
	struct wlr_buffer *buffer = synced->surface->pending.buffer;
	uint32_t code = 0;
	const char *fault = check_points(synced, &code);
	if (fault) {
		wlr_surface_reject_pending(synced->surface, synced->resource, code, "%s", fault);
	} else if (buffer && !wait_for_acquire(synced)) {
		wl_resource_post_no_memory(synced->resource);
	} else if (buffer) {
		release_later(synced, buffer);
	}
	point_clear(&synced->acquire);
	point_clear(&synced->release);
}

static void synced_surface_destroy(struct synced_surface *synced) {
	if (synced) {
		wl_resource_set_user_data(synced->resource, NULL);
		listener_remove(&synced->client_commit);
		listener_remove(&synced->surface_destroy);
		point_clear(&synced->acquire);
		point_clear(&synced->release);
		free(synced);
	}
}

static void handle_surface_destroy(struct wl_listener *listener, void *data) {
	struct synced_surface *synced = wl_container_of(listener, synced, surface_destroy);
	synced_surface_destroy(synced);
}

static void handle_resource_destroy(struct wl_resource *resource) {
	synced_surface_destroy(wl_resource_get_user_data(resource));
}

static void set_point(struct wl_resource *resource, bool is_release, struct wl_resource *timeline,
	uint32_t high, uint32_t low) {
	struct synced_surface *synced = wl_resource_get_user_data(resource);
	if (!synced) {
		wl_resource_post_error(
			resource, WP_LINUX_DRM_SYNCOBJ_SURFACE_V1_ERROR_NO_SURFACE, "the surface has gone");
		return;
	}
	struct point *point = is_release ? &synced->release : &synced->acquire;
	point_clear(point);
	*point = (struct point){wlr_drm_syncobj_timeline_ref(wl_resource_get_user_data(timeline)),
		(uint64_t)high << 32 | low};
}

static void handle_set_acquire_point(struct wl_client *client, struct wl_resource *resource,
	struct wl_resource *timeline, uint32_t high, uint32_t low) {
	set_point(resource, false, timeline, high, low);
}

static void handle_set_release_point(struct wl_client *client, struct wl_resource *resource,
	struct wl_resource *timeline, uint32_t high, uint32_t low) {
	set_point(resource, true, timeline, high, low);
}

static void handle_get_surface(struct wl_client *client, struct wl_resource *manager, uint32_t id,
	struct wl_resource *surface_resource) {
	static const struct wp_linux_drm_syncobj_surface_v1_interface implementation = {
		resource_handle_destroy, handle_set_acquire_point, handle_set_release_point};
	struct wlr_surface *surface = wlr_surface_from_resource(surface_resource);
	if (wl_signal_get(&surface->events.destroy, handle_surface_destroy)) {
		wl_resource_post_error(manager, WP_LINUX_DRM_SYNCOBJ_MANAGER_V1_ERROR_SURFACE_EXISTS,
			"the surface has such an object already");
		return;
	}
	struct wl_resource *resource = resource_bind(
		client, &wp_linux_drm_syncobj_surface_v1_interface, 1, id, &implementation, NULL);
	if (!resource) {
		return;
	}
	struct synced_surface *synced = xcalloc(1, sizeof(*synced));
	*synced = (struct synced_surface){wl_resource_get_user_data(manager), resource, surface};
	wl_resource_set_user_data(resource, synced);
	wl_resource_set_destructor(resource, handle_resource_destroy);
	listener_add(&synced->client_commit, &surface->events.client_commit, handle_client_commit);
	listener_add(&synced->surface_destroy, &surface->events.destroy, handle_surface_destroy);
}

static void handle_timeline_destroy(struct wl_resource *resource) {
	wlr_drm_syncobj_timeline_unref(wl_resource_get_user_data(resource));
}

static void handle_import_timeline(
	struct wl_client *client, struct wl_resource *manager, uint32_t id, int fd) {
	static const struct wp_linux_drm_syncobj_timeline_v1_interface implementation = {
		resource_handle_destroy};
	const struct syncobj *syncobj = wl_resource_get_user_data(manager);
	struct wlr_drm_syncobj_timeline *timeline = wlr_drm_syncobj_timeline_import(syncobj->fd, fd);
	close(fd);
	if (!timeline) {
		wl_resource_post_error(manager, WP_LINUX_DRM_SYNCOBJ_MANAGER_V1_ERROR_INVALID_TIMELINE,
			"the file is not a timeline");
		return;
	}
	struct wl_resource *resource = resource_bind(
		client, &wp_linux_drm_syncobj_timeline_v1_interface, 1, id, &implementation, timeline);
	if (resource) {
		wl_resource_set_destructor(resource, handle_timeline_destroy);
	} else {
		wlr_drm_syncobj_timeline_unref(timeline);
	}
}

static void bind_manager(struct wl_client *client, void *data, uint32_t version, uint32_t id) {
	static const struct wp_linux_drm_syncobj_manager_v1_interface implementation = {
		resource_handle_destroy, handle_get_surface, handle_import_timeline};
	resource_bind(
		client, &wp_linux_drm_syncobj_manager_v1_interface, version, id, &implementation, data);
}

// Before Linux 6.6 a point cannot be waited for through a file. Since then, 0 is an unknown handle.
static bool has_timelines(int fd) {
	uint64_t has = 0;
	return fd >= 0 && drmGetCap(fd, DRM_CAP_SYNCOBJ_TIMELINE, &has) == 0 && has &&
		drmSyncobjEventfd(fd, 0, 0, -1, 0) != 0 && errno == ENOENT;
}

struct syncobj *syncobj_create(
	struct wl_display *display, int drm_fd, drawing_fence_func drawing_fence, void *data) {
	int fd = has_timelines(drm_fd) ? fcntl(drm_fd, F_DUPFD_CLOEXEC, 0) : -1;
	if (fd < 0) {
		return NULL;
	}
	struct syncobj *syncobj = xcalloc(1, sizeof(*syncobj));
	*syncobj = (struct syncobj){.fd = fd, .drawing_fence = drawing_fence, .data = data};
	syncobj->global = allocated(wl_global_create(
		display, &wp_linux_drm_syncobj_manager_v1_interface, 1, syncobj, bind_manager));
	return syncobj;
}

void syncobj_destroy(struct syncobj *syncobj) {
	if (syncobj) {
		wl_global_destroy(syncobj->global);
		close(syncobj->fd);
		free(syncobj);
	}
}

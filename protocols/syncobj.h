// The server side of linux-drm-syncobj-v1.
#pragma once

struct wl_display;

// Returns a sync file that signals when all that has been drawn so far is done, or -1 if it is. The
// file stays the callee's.
typedef int (*drawing_fence_func)(void *data);

// NULL if the device has no timelines. The caller keeps `drm_fd`, which may be -1.
struct syncobj *syncobj_create(
	struct wl_display *display, int drm_fd, drawing_fence_func drawing_fence, void *data);
// Every client's buffers must have been let go.
void syncobj_destroy(struct syncobj *syncobj);

// What outputs do when another session takes the display, and when it comes back.
#pragma once

#include <wayland-server-core.h>

struct outputs;
struct wlr_session;

struct vt {
	struct outputs *outputs;
	struct wlr_session *session;
	struct wl_event_source *resume;
	struct wl_listener active;
};

void vt_init(struct vt *vt, struct outputs *outputs, struct wlr_session *session);
// Does nothing for one that is zeroed or already finished.
void vt_finish(struct vt *vt);

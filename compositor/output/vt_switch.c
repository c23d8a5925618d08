// What outputs do when another session takes the display, and when it comes back.
#include "compositor/output/vt_switch.h"

#include "compositor/output/modeset.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <linux/input.h>
#include <sys/ioctl.h>
#include <wlr/backend/drm.h>
#include <wlr/backend/session.h>

// libinput has just opened its devices again. It will report a lid that is closed, but has no event
// for one that was opened meanwhile.
static bool lid_is_open(const struct wlr_session *session) {
	bool found = false;
	const struct wlr_device *device;
	wl_list_for_each(device, &session->devices, link) {
		unsigned long switches = 0, states = 0;
		if (ioctl(device->fd, EVIOCGBIT(EV_SW, sizeof(switches)), &switches) > 0 &&
			switches & 1 << SW_LID && ioctl(device->fd, EVIOCGSW(sizeof(states)), &states) > 0) {
			if (states & 1 << SW_LID) {
				return false;
			}
			found = true;
		}
	}
	return found;
}

static void resume(void *data) {
	struct vt *vt = data;
	struct outputs *outputs = vt->outputs;
	vt->resume = NULL;
	outputs->timing.session_active = true;
	outputs->timing.leaving_until = 0;
	outputs_set_lid(outputs, outputs->lid_closed && !lid_is_open(vt->session));
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		output_resume(output);
	}
	outputs_changed(outputs);
}

// wlroots is about to show each output's last buffer again. One from before the lock must not be
// seen, so that output is turned off until it has a new one.
static void hide_unlocked_pictures(struct outputs *outputs) {
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		struct wlr_output *wlr_output = output->wlr_output;
		if (wlr_output_is_drm(wlr_output) && wlr_output->enabled &&
			output->scheduler.shown_mark < outputs->lock_mark &&
			!modeset_commit(output, &output->settings, false)) {
			// The other session has left the CRTCs in a state that only wlroots' reset can mend.
			// After that it restores what this says.
			wlr_output->enabled = false;
		}
	}
}

static void handle_active(struct wl_listener *listener, void *data) {
	struct vt *vt = wl_container_of(listener, vt, active);
	struct outputs *outputs = vt->outputs;
	event_source_clear(&vt->resume);
	if (vt->session->active) {
		hide_unlocked_pictures(outputs);
		vt->resume = allocated(wl_event_loop_add_idle(outputs->loop, resume, vt));
		return;
	}
	// The display has already gone, and the other session may know nothing of overlays.
	outputs->timing.session_active = false;
	outputs_flatten(outputs);
	wl_signal_emit_mutable(&outputs->events.change, NULL);
}

void vt_init(struct vt *vt, struct outputs *outputs, struct wlr_session *session) {
	*vt = (struct vt){.outputs = outputs, .session = session, .active.notify = handle_active};
	// At the head of the list, to run before wlroots' backends.
	wl_list_insert(&session->events.active.listener_list, &vt->active.link);
}

void vt_finish(struct vt *vt) {
	listener_remove(&vt->active);
	event_source_clear(&vt->resume);
}

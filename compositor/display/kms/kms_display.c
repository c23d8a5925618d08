// wlroots runs its ordinary atomic path, which owns modes, the primary plane, the cursor, gamma and
// page flips, and ignores a state's layers. We add those to its request through the hook.
//
// A request must never name a plane that is on another CRTC. That would pull the CRTC into the
// commit, and wlroots would free the page flip once for each. So an overlay is held from the commit
// that lights it until the flip that turns it off, and only available ones are used.
#include "compositor/display/kms/kms_display.h"

#include "compositor/display/kms/atomic_request.h"
#include "compositor/display/kms/device.h"
#include "compositor/display/kms/framebuffer.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/listener.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/backend/drm.h>
#include <wlr/interfaces/wlr_output.h>
#include <wlr/types/wlr_output_layer.h>
#include <xf86drm.h>

// What one commit put on overlays.
struct scanout {
	plane_set planes;
	struct wlr_buffer *buffers[MAX_PLANES]; // locked
	int count;
};

struct kms_display {
	struct display base;
	struct kms_device *device;
	uint32_t crtc_id;
	struct kms_crtc crtc;
	struct kms_claim claim;
	plane_set available; // as of `base.generation`
	struct kms_framebuffers framebuffers;
	struct scanout latest; // committed
	struct scanout outgoing; // on the screen until the next flip
	struct wlr_drm_format_set scanout_formats, overlay_formats;
	char causes[MAX_PLANES][80]; // for `base.refusals`
	struct wl_listener present, shared;
};

static struct kms_display *display_from(struct display *base) {
	struct kms_display *display = wl_container_of(base, display, base);
	return display;
}

// No test can tell whether KMS knows the tiling behind an implicit modifier.
static bool is_explicit_dmabuf(struct buffer_format format) {
	return format.dmabuf && format.modifier != DRM_FORMAT_MOD_INVALID;
}

// wlroots sets no colour properties on the primary plane, so YUV is left to the overlays. It does
// drop the alpha channel where the plane has none.
static bool fits_primary(struct display *base, struct wlr_buffer *buffer) {
	const struct kms_crtc *crtc = &display_from(base)->crtc;
	const struct wlr_drm_format_set *formats = &crtc->planes[crtc->primary].formats;
	struct buffer_format format = buffer_get_format(buffer);
	return is_explicit_dmabuf(format) && !format_is_yuv(format.format) &&
		(wlr_drm_format_set_has(formats, format.format, format.modifier) ||
			wlr_drm_format_set_has(formats, format_without_alpha(format.format), format.modifier));
}

static bool can_show(struct display *base, struct wlr_buffer *buffer) {
	struct buffer_format format = buffer_get_format(buffer);
	return fits_primary(base, buffer) ||
		(is_explicit_dmabuf(format) &&
			wlr_drm_format_set_has(base->overlay_formats, format.format, format.modifier));
}

static void scanout_clear(struct scanout *scanout) {
	for (int i = 0; i < scanout->count; i++) {
		wlr_buffer_unlock(scanout->buffers[i]);
	}
	*scanout = (struct scanout){0};
}

static void update_held(struct kms_display *display) {
	plane_set held = display->latest.planes | display->outgoing.planes;
	if (held != display->claim.held) {
		display->claim.held = held;
		kms_device_share(display->device);
	}
}

static void read_frame(
	struct kms_display *display, const struct wlr_output_state *state, struct kms_frame *frame) {
	kms_frame_init(frame, state, &display->framebuffers);
	kms_assign(&display->crtc, display->available, frame->layers, frame->count);
	display->base.failure = NULL;
}

// Tests or commits the state, with the frame's layers on the `shown` planes.
static bool submit(struct kms_display *display, const struct wlr_output_state *state,
	const struct kms_frame *frame, plane_set shown,
	bool (*send)(struct wlr_output *, const struct wlr_output_state *)) {
	// The seat takes the display first, and tells us afterwards.
	display->base.revoked = display->base.revoked && !drmIsMaster(display->device->fd);
	if (display->base.revoked) {
		return false;
	}
	struct kms_request request;
	kms_request_init(
		&request, &display->crtc, display->crtc_id, frame, shown, display->latest.planes);
	kms_hook_take_error();
	kms_hook_append(&request);
	bool ok = send(display->base.output, state);
	kms_hook_append(NULL);
	if (!ok) {
		display->base.failure = kms_hook_take_error();
		display->base.revoked = !drmIsMaster(display->device->fd);
	}
	return ok;
}

static const char *word_refusal(struct kms_display *display, int index) {
	const char *failure = display->base.failure;
	snprintf(display->causes[index], sizeof(display->causes[index]), "the kernel refused it: %s",
		failure ? failure : "it makes no framebuffer of the buffer");
	return display->causes[index];
}

// The kernel's refusal names no plane, so the layers are added one at a time, from the top.
static bool find_refused(
	struct kms_display *display, const struct wlr_output_state *state, struct kms_frame *frame) {
	if (!kms_frame_planes(frame) || !submit(display, state, frame, 0, wlr_output_test_state)) {
		display->base.refusals[0] = word_refusal(display, 0);
		return false;
	}
	plane_set shown = 0;
	for (int i = frame->count - 1; i >= 0; i--) {
		struct kms_layer *layer = &frame->layers[i];
		if (layer->refusal) {
			continue;
		}
		if (submit(display, state, frame, shown | plane_bit(layer->plane), wlr_output_test_state)) {
			shown |= plane_bit(layer->plane);
		} else {
			layer->refusal = word_refusal(display, i + 1);
		}
	}
	return true;
}

static bool test(struct display *base, const struct wlr_output_state *state) {
	struct kms_display *display = display_from(base);
	struct kms_frame frame;
	read_frame(display, state, &frame);
	memset((void *)base->refusals, 0, sizeof(base->refusals));
	bool ok = submit(display, state, &frame, kms_frame_planes(&frame), wlr_output_test_state) ||
		find_refused(display, state, &frame);
	for (int i = 0; i < frame.count; i++) {
		base->refusals[i + 1] = frame.layers[i].refusal;
		state->layers[i].accepted = ok && !frame.layers[i].refusal;
	}
	return ok;
}

// The same layers and available planes give the same assignment, so this is the one that was
// tested.
static bool commit(struct display *base, const struct wlr_output_state *state) {
	struct kms_display *display = display_from(base);
	struct kms_frame frame;
	read_frame(display, state, &frame);
	for (int i = 0; i < frame.count; i++) {
		if (frame.layers[i].refusal) {
			base->failure = frame.layers[i].refusal;
			return false;
		}
	}
	struct scanout next = {.planes = kms_frame_planes(&frame)};
	if (!submit(display, state, &frame, next.planes, wlr_output_commit_state)) {
		return false;
	}
	for (; next.count < frame.count; next.count++) {
		next.buffers[next.count] = wlr_buffer_lock(frame.sources[next.count].buffer);
	}
	scanout_clear(&display->outgoing); // only a blocking commit finds one, and it has waited
	display->outgoing = display->latest;
	display->latest = next;
	update_held(display);
	return true;
}

// wlroots reports only the flip of the last commit.
static void handle_present(struct wl_listener *listener, void *data) {
	struct kms_display *display = wl_container_of(listener, display, present);
	scanout_clear(&display->outgoing);
	update_held(display);
}

static void want(struct display *base, int planes) {
	struct kms_display *display = display_from(base);
	if (planes - 1 != display->claim.wanted) {
		display->claim.wanted = planes - 1;
		kms_device_share(display->device);
	}
}

static void handle_shared(struct wl_listener *listener, void *data) {
	struct kms_display *display = wl_container_of(listener, display, shared);
	plane_set available = display->claim.available;
	if (available == display->available) {
		return;
	}
	int planes = min_int(1 + __builtin_popcountll(available), MAX_PLANES);
	bool gains =
		planes > display->base.available && display->claim.wanted >= display->base.available;
	display->available = available;
	display->base.available = planes;
	display->base.generation++;
	if (gains || display->latest.planes & ~available) {
		wlr_output_update_needs_frame(display->base.output);
	}
}

static void drop_buffers(struct kms_display *display) {
	kms_framebuffers_clear(&display->framebuffers);
	scanout_clear(&display->latest);
	scanout_clear(&display->outgoing);
}

static void darken(struct display *base) {
	struct kms_display *display = display_from(base);
	if (display->latest.planes) {
		drop_buffers(display);
		update_held(display);
	}
}

static void destroy(struct display *base) {
	struct kms_display *display = display_from(base);
	listener_remove(&display->present);
	listener_remove(&display->shared);
	drop_buffers(display);
	kms_device_remove_claim(display->device, &display->claim);
	wlr_drm_format_set_finish(&display->scanout_formats);
	wlr_drm_format_set_finish(&display->overlay_formats);
	free(display);
}

static void add_formats(struct kms_display *display, int index) {
	const struct kms_plane *plane = &display->crtc.planes[index];
	bool primary = index == display->crtc.primary;
	for (size_t i = 0; i < plane->formats.len; i++) {
		const struct wlr_drm_format *format = &plane->formats.formats[i];
		for (size_t m = 0; m < format->len; m++) {
			uint64_t modifier = format->modifiers[m];
			if (!kms_plane_takes(plane, format->format, modifier) ||
				(primary && format_is_yuv(format->format))) {
				continue;
			}
			if (!primary) {
				wlr_drm_format_set_add(&display->overlay_formats, format->format, modifier);
			}
			if (modifier != DRM_FORMAT_MOD_INVALID) {
				wlr_drm_format_set_add(&display->scanout_formats, format->format, modifier);
			}
		}
	}
}

static struct plane_features find_features(const struct kms_crtc *crtc) {
	struct plane_features features = {.shm_copies = true, .solids = true, .unordered = true};
	for (plane_set rest = crtc->overlays | crtc->underlays; rest; rest &= rest - 1) {
		const struct kms_plane *plane = &crtc->planes[plane_set_first(rest)];
		features.opacity |= plane->properties[KMS_ALPHA] != 0;
		features.unordered &= plane->zpos.kind == KMS_ZPOS_ABSENT;
		for (int transform = 0; transform <= WL_OUTPUT_TRANSFORM_FLIPPED_270; transform++) {
			features.transforms |= (kms_plane_rotation(plane, transform) != 0) << transform;
		}
	}
	// wlroots drops the alpha channel of a primary buffer where the plane has none.
	if (wlr_drm_format_set_get(&crtc->planes[crtc->primary].formats, DRM_FORMAT_ARGB8888)) {
		features.underlays = min_int(__builtin_popcountll(crtc->underlays), crtc->primary_zpos);
	}
	return features;
}

// Returns why there are none, or NULL.
static const char *find_planes(struct kms_display *display) {
	struct wlr_output *output = display->base.output;
	const struct kms_device *device = display->device;
	if (wlr_drm_backend_get_parent(output->backend)) {
		// wlroots copies each frame to these, and passes any test without asking the kernel.
		return "the output is on a secondary GPU";
	}
	if (!device->atomic) {
		return "the driver has no atomic commits, or they are turned off";
	}
	if (!kms_hook_is_called()) {
		return "wlroots' atomic commits do not come through Scrim's hook";
	}
	int index = kms_device_find_crtc(device, wlr_drm_connector_get_id(output));
	if (index >= 0) {
		display->crtc = kms_crtc_describe(device->planes, device->plane_count, index);
		display->crtc_id = device->crtcs[index];
	}
	return index < 0 || display->crtc.primary == KMS_NO_PLANE
		? "the driver does not say which planes the output has"
		: NULL;
}

struct display *kms_display_create(struct wlr_output *output) {
	static const struct display_impl impl = {
		can_show, fits_primary, test, commit, want, darken, destroy};
	struct kms_display *display = xcalloc(1, sizeof(*display));
	struct display *base = &display->base;
	*base = (struct display){.impl = &impl, .output = output, .capacity = 1, .available = 1};
	display->device = kms_device_of(output->backend);
	kms_framebuffers_init(&display->framebuffers, display->device->fd, display->device->modifiers);
	base->unsupported = find_planes(display);
	if (base->unsupported) {
		return base;
	}
	plane_set overlays = display->crtc.overlays | display->crtc.underlays;
	for (plane_set rest = overlays | plane_bit(display->crtc.primary); rest; rest &= rest - 1) {
		add_formats(display, plane_set_first(rest));
	}
	base->features = find_features(&display->crtc);
	base->scanout_formats = &display->scanout_formats;
	base->overlay_formats = &display->overlay_formats;
	base->capacity = min_int(1 + __builtin_popcountll(overlays), MAX_PLANES);
	display->claim.reachable = overlays;
	listener_add(&display->present, &output->events.present, handle_present);
	listener_add(&display->shared, &display->device->events.shared, handle_shared);
	kms_device_add_claim(display->device, &display->claim);
	return base;
}

#include "compositor/output/displays.h"

#include "compositor/output/drm_display.h"
#include "compositor/output/virtual_display.h"
#include "util/alloc.h"
#include "util/buffer.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <wlr/backend/drm.h>
#include <wlr/backend/wayland.h>
#include <wlr/render/drm_format_set.h>

// A host takes any number of subsurfaces, but each is work for it.
#define NESTED_PLANES 8

static bool plain_test(struct display *display, const struct wlr_output_state *state) {
	return wlr_output_test_state(display->output, state);
}

static bool plain_commit(struct display *display, const struct wlr_output_state *state) {
	return wlr_output_commit_state(display->output, state);
}

static void plain_destroy(struct display *display) {
	free(display);
}

static bool virtual_can_show(struct display *display, struct wlr_buffer *buffer) {
	return virtual_format_bit(buffer_get_format(buffer).format);
}

// The host would blame us, and disconnect us, for memory that a client shrinks under it. So we pass
// on only memory that is sealed against that.
static bool is_safe_to_share(const struct wlr_shm_attributes *shm) {
	int seals = fcntl(shm->fd, F_GET_SEALS);
	struct stat status;
	return seals >= 0 && seals & F_SEAL_SHRINK && fstat(shm->fd, &status) == 0 &&
		status.st_size >= shm->offset + (off_t)shm->stride * shm->height;
}

static bool nested_can_show(struct display *display, struct wlr_buffer *buffer) {
	struct buffer_format format = buffer_get_format(buffer);
	if (format.dmabuf) {
		return wlr_drm_format_set_has(
			wlr_output_get_primary_formats(display->output, WLR_BUFFER_CAP_DMABUF), format.format,
			format.modifier);
	}
	struct wlr_shm_attributes shm;
	return wlr_buffer_get_shm(buffer, &shm) &&
		wlr_drm_format_set_get(
			wlr_output_get_primary_formats(display->output, WLR_BUFFER_CAP_SHM), shm.format) &&
		is_safe_to_share(&shm);
}

struct display *display_create(struct wlr_output *output) {
	if (wlr_output_is_drm(output)) {
		return drm_display_create(output);
	}
	struct display *display = xcalloc(1, sizeof(*display));
	*display = (struct display){.output = output,
		.planes = 1,
		.test = plain_test,
		.commit = plain_commit,
		.destroy = plain_destroy};
	if (output_is_virtual(output)) {
		display->planes = virtual_display_options(output)->planes;
		display->can_show = virtual_can_show;
	} else if (wlr_output_is_wl(output)) {
		display->planes = NESTED_PLANES;
		display->can_show = nested_can_show;
	} else {
		display->unsupported = "this backend has no planes";
	}
	return display;
}

void display_destroy(struct display *display) {
	if (display) {
		display->destroy(display);
	}
}

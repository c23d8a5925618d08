// In a window on a Wayland desktop, planes are subsurfaces of that window.
#include "compositor/display/nested.h"

#include "compositor/display/display_controller.h"
#include "util/buffer.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <wlr/render/drm_format_set.h>
#include <wlr/types/wlr_output.h>

// The host would blame us, and disconnect us, for memory that a client shrinks under it. So we pass
// on only memory that is sealed against that.
static bool is_safe_to_share(const struct wlr_shm_attributes *shm) {
	int seals = fcntl(shm->fd, F_GET_SEALS);
	struct stat status;
	return seals >= 0 && seals & F_SEAL_SHRINK && fstat(shm->fd, &status) == 0 &&
		status.st_size >= shm->offset + (off_t)shm->stride * shm->height;
}

bool nested_can_show(struct display *display, struct wlr_buffer *buffer) {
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

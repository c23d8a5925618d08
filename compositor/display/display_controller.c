// What the frame path knows of an output's display controller.
#include "compositor/display/display_controller.h"

#include "compositor/display/kms/commit_hook.h"
#include "compositor/display/kms/device.h"
#include "compositor/display/kms/kms_display.h"
#include "compositor/display/nested.h"
#include "compositor/display/virtual/virtual_display.h"
#include "util/alloc.h"
#include "util/buffer.h"

#include <stdlib.h>
#include <wlr/backend/drm.h>
#include <wlr/backend/wayland.h>

static bool virtual_can_show(struct display *display, struct wlr_buffer *buffer) {
	struct buffer_format format = buffer_get_format(buffer);
	const struct virtual_options *options = virtual_display_options(display->output);
	if (format_is_yuv(format.format)) {
		return options->formats & virtual_format_bit(format.format); // it stands for a dmabuf
	}
	return virtual_format_bit(format.format) && (format.dmabuf || !options->features.shm_copies);
}

static bool virtual_fits_primary(struct display *display, struct wlr_buffer *buffer) {
	return !format_is_yuv(buffer_get_format(buffer).format);
}

static struct display *plain_create(struct wlr_output *output) {
	static const struct display_impl virtual_impl = {virtual_can_show, virtual_fits_primary},
									 nested_impl = {.can_show = nested_can_show}, no_impl = {0};
	struct display *display = xcalloc(1, sizeof(*display));
	*display = (struct display){.impl = &no_impl, .output = output, .capacity = 1};
	if (output_is_virtual(output)) {
		display->impl = &virtual_impl;
		display->capacity = virtual_display_options(output)->planes;
		display->features = virtual_display_options(output)->features;
	} else if (wlr_output_is_wl(output)) {
		display->impl = &nested_impl;
		display->capacity = NESTED_PLANES;
	} else {
		display->unsupported = "this backend has no planes";
	}
	display->available = display->capacity;
	return display;
}

void display_take_over(struct wlr_output *output) {
	if (wlr_output_is_drm(output)) {
		kms_device_clear_strays(kms_device_of(output->backend));
	}
}

struct display *display_create(struct wlr_output *output) {
	struct display *display =
		wlr_output_is_drm(output) ? kms_display_create(output) : plain_create(output);
	display->limit = MAX_PLANES;
	return display;
}

void display_destroy(struct display *display) {
	if (display && display->impl->destroy) {
		display->impl->destroy(display);
	} else {
		free(display);
	}
}

bool display_can_show(struct display *display, struct wlr_buffer *buffer) {
	return !display->impl->can_show || display->impl->can_show(display, buffer);
}

bool display_fits_primary(struct display *display, struct wlr_buffer *buffer) {
	return !display->impl->fits_primary || display->impl->fits_primary(display, buffer);
}

bool display_test(struct display *display, const struct wlr_output_state *state) {
	return display->impl->test ? display->impl->test(display, state)
							   : wlr_output_test_state(display->output, state);
}

bool display_commit(struct display *display, const struct wlr_output_state *state) {
	return display->impl->commit ? display->impl->commit(display, state)
								 : wlr_output_commit_state(display->output, state);
}

void display_want(struct display *display, int planes) {
	if (display->impl->want) {
		display->impl->want(display, planes);
	}
}

void display_darken(struct display *display) {
	if (display->impl->darken) {
		display->impl->darken(display);
	}
}

const char *display_last_error(struct wlr_output *output) {
	return wlr_output_is_drm(output) ? kms_hook_take_error() : NULL;
}

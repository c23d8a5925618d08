#include "compositor/output/drm_display.h"

#include "compositor/composition/display.h"
#include "compositor/composition/planner.h"
#include "compositor/output/kms_planes.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/backend/drm.h>
#include <wlr/render/drm_format_set.h>
#include <wlr/types/wlr_output_layer.h>
#include <wlr/util/log.h>

#define NO_HOOK                                                                                    \
	"libliftoff is not in use: the driver is not atomic, planes were off at start, or the hook "   \
	"is not called"

struct drm_display {
	struct display base;
	struct kms_planes kms;
};

static struct drm_display *display_from(struct display *base) {
	struct drm_display *display = wl_container_of(base, display, base);
	return display;
}

static bool can_show(struct display *display, struct wlr_buffer *buffer) {
	struct buffer_format format = buffer_get_format(buffer);
	return format.dmabuf &&
		wlr_drm_format_set_has(display->scanout_formats, format.format, format.modifier);
}

static size_t lit_overlays(const struct wlr_output_state *state) {
	size_t count = 0;
	while (count < state->layers_len && state->layers[count].buffer) {
		count++;
	}
	return count;
}

static bool test(struct display *display, const struct wlr_output_state *state) {
	size_t count = lit_overlays(state);
	struct liftoff_watch watch = {.map = &display_from(display)->kms.map, .count = count};
	liftoff_hook_watch(&watch);
	bool ok = wlr_output_test_state(display->output, state);
	liftoff_hook_watch(NULL);
	if (ok && !watch.understood) {
		wlr_log(WLR_ERROR, "%s: planes are off, as libliftoff's verdicts cannot be read",
			display->output->name);
		display->unsupported = NO_HOOK;
	}
	for (size_t i = 0; i < count; i++) {
		state->layers[i].accepted = watch.accepted[i];
	}
	return ok && watch.understood;
}

static bool commit(struct display *display, const struct wlr_output_state *state) {
	struct liftoff_watch watch = {
		.map = &display_from(display)->kms.map, .count = lit_overlays(state), .veto = true};
	// KMS cannot be told that nothing changed, and wlroots logs an error when asked to.
	for (size_t i = 0; i < watch.count; i++) {
		const pixman_region32_t **damage = &state->layers[i].damage;
		*damage = *damage && pixman_region32_not_empty(*damage) ? *damage : NULL;
	}
	liftoff_hook_watch(&watch);
	bool ok = wlr_output_commit_state(display->output, state);
	liftoff_hook_watch(NULL);
	return ok;
}

static void destroy(struct display *base) {
	struct drm_display *display = display_from(base);
	wlr_drm_format_set_finish(&display->kms.formats);
	free(display);
}

struct display *drm_display_create(struct wlr_output *output) {
	struct drm_display *display = xcalloc(1, sizeof(*display));
	display->base = (struct display){.output = output,
		.planes = 1,
		.can_show = can_show,
		.test = test,
		.commit = commit,
		.destroy = destroy};
	if (wlr_drm_backend_get_parent(output->backend)) {
		// wlroots passes any test on these, and then fails the commit.
		display->base.unsupported = "the output is on a secondary GPU";
	} else if (!liftoff_hook_is_called()) {
		display->base.unsupported = NO_HOOK;
	} else if (!kms_planes_read(&display->kms, wlr_backend_get_drm_fd(output->backend),
				   wlr_drm_connector_get_id(output))) {
		display->base.unsupported = "the driver does not say which planes the output has";
	} else {
		display->base.planes = min_int(1 + (int)display->kms.map.overlays.count, MAX_PLANES);
		display->base.scanout_formats = &display->kms.formats;
	}
	return &display->base;
}

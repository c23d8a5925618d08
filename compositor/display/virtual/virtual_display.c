// A model of a display controller, as a wlroots backend.
#include "compositor/display/virtual/virtual_display.h"

#include "util/alarm.h"
#include "util/alloc.h"
#include "util/buffer.h"
#include "util/clock.h"
#include "util/region.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/backend/interface.h>
#include <wlr/interfaces/wlr_output.h>
#include <wlr/types/wlr_output_layer.h>
#include <wlr/util/transform.h>

#define SUPPORTED_STATE                                                                            \
	(WLR_OUTPUT_STATE_BACKEND_OPTIONAL | WLR_OUTPUT_STATE_BUFFER | WLR_OUTPUT_STATE_ENABLED |      \
		WLR_OUTPUT_STATE_MODE | WLR_OUTPUT_STATE_ADAPTIVE_SYNC_ENABLED |                           \
		WLR_OUTPUT_STATE_GAMMA_LUT)

struct virtual_backend {
	struct wlr_backend base;
	struct wl_event_loop *loop;
	struct wl_list displays;
	bool started;
};

struct virtual_display {
	struct wlr_output base;
	struct virtual_backend *backend;
	struct wl_list link;
	struct virtual_options options;
	struct wlr_output_mode mode;

	struct virtual_planes latest; // committed
	struct virtual_planes outgoing; // on the panel until the next vblank
	struct virtual_plane cursor;
	int cursor_x, cursor_y, hotspot_x, hotspot_y;
	uint16_t gamma[3][VIRTUAL_GAMMA_SIZE];
	bool has_gamma;
	int commits_to_fail;

	struct alarm alarm; // set only while a commit waits for its vblank
	int64_t vblank, period; // of the last commit; vblanks are multiples of the period
};

static struct virtual_display *display_from(struct wlr_output *output) {
	struct virtual_display *display = wl_container_of(output, display, base);
	return display;
}

static void planes_unlock(struct virtual_planes *planes) {
	for (int i = 0; i < planes->count; i++) {
		wlr_buffer_unlock(planes->at[i].buffer);
	}
	planes->count = 0;
}

static int64_t planes_pixels(const struct virtual_planes *planes) {
	int64_t pixels = 0;
	for (int i = 0; i < planes->count; i++) {
		pixels += (int64_t)(planes->at[i].source.width * planes->at[i].source.height);
	}
	return pixels;
}

// Whether `planes` keep within the budget that every display has set for all of them together.
static bool within_budget(
	const struct virtual_display *display, const struct virtual_planes *planes) {
	int64_t pixels = 0, budget = INT64_MAX;
	const struct virtual_display *other;
	wl_list_for_each(other, &display->backend->displays, link) {
		pixels += planes_pixels(other == display ? planes : &other->latest);
		if (other->options.budget && other->options.budget < budget) {
			budget = other->options.budget;
		}
	}
	return pixels <= budget;
}

static bool can_style(const struct virtual_options *options, const struct plane_style *style) {
	const struct plane_features *features = &options->features;
	return (style->opaque || options->blend) && (style->transparency == 0 || features->opacity) &&
		(!style->transform || features->transforms) && (!style->underlay || features->underlays);
}

// Whether the last of the planes has a known place among the other overlays.
static bool can_stack(const struct virtual_options *options, const struct virtual_planes *planes) {
	for (int i = 1; options->features.unordered && i < planes->count - 1; i++) {
		if (boxes_overlap(&planes->at[i].box, &planes->at[planes->count - 1].box)) {
			return false;
		}
	}
	return true;
}

static bool overlay_takes(const struct virtual_display *display, const struct virtual_plane *plane,
	const struct wlr_box *screen) {
	const struct wlr_fbox *source = &plane->source;
	struct wlr_box on_screen = box_clip(plane->box, *screen);
	bool scaled = box_is_scaled(source, plane->style.transform, &plane->box);
	return can_style(&display->options, &plane->style) &&
		display->options.formats & virtual_format_bit(buffer_get_format(plane->buffer).format) &&
		(display->options.scaling || !scaled) && !wlr_box_empty(&on_screen) &&
		wlr_box_equal(&on_screen, &plane->box) && source->x >= 0 && source->y >= 0 &&
		source->x + source->width <= plane->buffer->width &&
		source->y + source->height <= plane->buffer->height;
}

static struct virtual_plane whole_buffer(struct wlr_buffer *buffer) {
	return (struct virtual_plane){
		buffer, {0, 0, buffer->width, buffer->height}, {0, 0, buffer->width, buffer->height}};
}

// Works out the planes for a state, without locks, and fills in `accepted`.
static bool assign_planes(struct virtual_display *display, const struct wlr_output_state *state,
	struct virtual_planes *planes) {
	planes->count = 0;
	bool enabled =
		state->committed & WLR_OUTPUT_STATE_ENABLED ? state->enabled : display->base.enabled;
	if (state->committed & ~SUPPORTED_STATE ||
		(state->gamma_lut_size && state->gamma_lut_size != VIRTUAL_GAMMA_SIZE)) {
		return false;
	}
	if (!enabled) {
		return true;
	}
	struct wlr_buffer *primary = display->latest.count ? display->latest.at[0].buffer : NULL;
	primary = state->committed & WLR_OUTPUT_STATE_BUFFER ? state->buffer : primary;
	if (!primary || primary->width > MAX_SIDE || primary->height > MAX_SIDE ||
		!virtual_format_bit(buffer_get_format(primary).format)) {
		return false;
	}
	planes->at[planes->count++] = whole_buffer(primary);
	if (!within_budget(display, planes)) {
		return false;
	}
	// As on DRM, a commit that leaves the layers out loses them.
	for (size_t i = 0; state->committed & WLR_OUTPUT_STATE_LAYERS && i < state->layers_len; i++) {
		struct wlr_output_layer_state *layer = &state->layers[i];
		layer->accepted = !layer->buffer;
		if (!layer->buffer || planes->count == display->options.planes) {
			continue;
		}
		struct virtual_plane *plane = &planes->at[planes->count++];
		*plane = whole_buffer(layer->buffer);
		plane->source = wlr_fbox_empty(&layer->src_box) ? plane->source : layer->src_box;
		plane->box = layer->dst_box;
		plane->style = *(const struct plane_style *)layer->layer->data;
		layer->accepted = overlay_takes(display, plane, &planes->at[0].box) &&
			can_stack(&display->options, planes) && within_budget(display, planes);
		planes->count -= !layer->accepted;
	}
	return true;
}

static bool output_test(struct wlr_output *output, const struct wlr_output_state *state) {
	struct virtual_planes planes;
	return assign_planes(display_from(output), state, &planes);
}

static int refresh_after(
	const struct virtual_display *display, const struct wlr_output_state *state) {
	int refresh = display->base.refresh;
	if (state->committed & WLR_OUTPUT_STATE_MODE) {
		refresh = state->mode_type == WLR_OUTPUT_STATE_MODE_FIXED ? state->mode->refresh
																  : state->custom_mode.refresh;
	}
	return refresh >= 1000 ? refresh : display->mode.refresh;
}

static bool output_commit(struct wlr_output *output, const struct wlr_output_state *state) {
	struct virtual_display *display = display_from(output);
	struct virtual_planes planes;
	if (!assign_planes(display, state, &planes)) {
		return false;
	}
	if (planes.count > 1 && display->commits_to_fail > 0) {
		display->commits_to_fail--;
		return false;
	}
	if (state->committed & WLR_OUTPUT_STATE_ADAPTIVE_SYNC_ENABLED) {
		output->adaptive_sync_status = state->adaptive_sync_enabled
			? WLR_OUTPUT_ADAPTIVE_SYNC_ENABLED
			: WLR_OUTPUT_ADAPTIVE_SYNC_DISABLED;
	}
	if (state->committed & WLR_OUTPUT_STATE_GAMMA_LUT) {
		display->has_gamma = state->gamma_lut_size;
	}
	if (state->committed & WLR_OUTPUT_STATE_GAMMA_LUT && display->has_gamma) {
		memcpy(display->gamma, state->gamma_lut, sizeof(display->gamma));
	}
	for (int i = 0; i < planes.count; i++) {
		wlr_buffer_lock(planes.at[i].buffer);
	}
	if (display->alarm.set) {
		planes_unlock(&display->latest); // it never reached the panel
	} else {
		display->outgoing = display->latest;
	}
	display->latest = planes;

	// With adaptive sync a vblank follows at once, if a whole period has passed.
	int64_t now = clock_now();
	display->period = 1000 * SECOND / refresh_after(display, state);
	if (output->adaptive_sync_status == WLR_OUTPUT_ADAPTIVE_SYNC_DISABLED) {
		display->vblank = (now / display->period + 1) * display->period;
	} else if (!display->alarm.set) {
		display->vblank =
			display->vblank + display->period > now ? display->vblank + display->period : now;
	}
	alarm_set(&display->alarm, display->vblank);
	return true;
}

static void handle_vblank(void *data) {
	struct virtual_display *display = data;
	planes_unlock(&display->outgoing);
	struct timespec when = clock_to_timespec(display->vblank);
	struct wlr_output_event_present event = {
		.commit_seq = display->base.commit_seq,
		.presented = display->base.enabled,
		.when = &when,
		.seq = (unsigned)(display->vblank / display->period),
		.refresh = (int)display->period,
		.flags = WLR_OUTPUT_PRESENT_VSYNC | WLR_OUTPUT_PRESENT_ZERO_COPY,
	};
	wlr_output_send_present(&display->base, &event);
	wlr_output_send_frame(&display->base);
}

static bool output_set_cursor(
	struct wlr_output *output, struct wlr_buffer *buffer, int hotspot_x, int hotspot_y) {
	struct virtual_display *display = display_from(output);
	if (!display->options.cursor) {
		return false;
	}
	struct wlr_buffer *old = display->cursor.buffer;
	display->cursor = buffer ? whole_buffer(wlr_buffer_lock(buffer)) : (struct virtual_plane){0};
	wlr_buffer_unlock(old);
	display->hotspot_x = hotspot_x;
	display->hotspot_y = hotspot_y;
	return true;
}

static bool output_move_cursor(struct wlr_output *output, int x, int y) {
	struct virtual_display *display = display_from(output);
	struct wlr_box point = {.x = x, .y = y};
	int width = 0, height = 0;
	wlr_output_transformed_resolution(output, &width, &height);
	wlr_box_transform(
		&point, &point, wlr_output_transform_invert(output->transform), width, height);
	display->cursor_x = point.x;
	display->cursor_y = point.y;
	return true;
}

static void output_destroy(struct wlr_output *output) {
	struct virtual_display *display = display_from(output);
	planes_unlock(&display->latest);
	planes_unlock(&display->outgoing);
	wlr_buffer_unlock(display->cursor.buffer);
	alarm_finish(&display->alarm);
	wl_list_remove(&display->link);
	free(display);
}

static size_t output_get_gamma_size(struct wlr_output *output) {
	return VIRTUAL_GAMMA_SIZE;
}

static const struct wlr_output_impl output_impl = {
	.get_gamma_size = output_get_gamma_size,
	.test = output_test,
	.commit = output_commit,
	.set_cursor = output_set_cursor,
	.move_cursor = output_move_cursor,
	.destroy = output_destroy,
};

bool output_is_virtual(const struct wlr_output *output) {
	return output->impl == &output_impl;
}

const struct virtual_options *virtual_display_options(struct wlr_output *output) {
	return &display_from(output)->options;
}

struct virtual_planes virtual_display_planes(struct wlr_output *output) {
	struct virtual_display *display = display_from(output);
	struct virtual_planes planes = display->latest;
	planes.gamma = display->has_gamma ? display->gamma[0] : NULL;
	if (display->cursor.buffer) {
		struct virtual_plane *cursor = &planes.at[planes.count++];
		*cursor = display->cursor;
		cursor->box.x = display->cursor_x - display->hotspot_x;
		cursor->box.y = display->cursor_y - display->hotspot_y;
	}
	return planes;
}

void virtual_display_fail_commits(struct wlr_output *output, int count) {
	display_from(output)->commits_to_fail = count;
}

static bool name_is_taken(const struct virtual_backend *backend, const char *name) {
	const struct virtual_display *display;
	wl_list_for_each(display, &backend->displays, link) {
		if (strcmp(display->base.name, name) == 0) {
			return true;
		}
	}
	return false;
}

struct wlr_output *virtual_display_add(
	struct wlr_backend *wlr_backend, const struct virtual_options *options, struct error *error) {
	struct virtual_backend *backend = wl_container_of(wlr_backend, backend, base);
	struct virtual_options named = *options;
	for (int i = 1; !options->name[0] && (i == 1 || name_is_taken(backend, named.name)); i++) {
		snprintf(named.name, sizeof(named.name), "HEADLESS-%d", i);
	}
	if (name_is_taken(backend, named.name)) {
		error_set(error, "there is already a display called '%s'", named.name);
		return NULL;
	}
	struct virtual_display *display = xcalloc(1, sizeof(*display));
	if (!alarm_init(&display->alarm, backend->loop, handle_vblank, display)) {
		error_set(error, "cannot make a timer for the display: too many open files");
		alarm_finish(&display->alarm);
		free(display);
		return NULL;
	}
	display->backend = backend;
	display->options = named;
	struct wlr_output *output = &display->base;
	wlr_output_init(output, wlr_backend, &output_impl, backend->loop, NULL);
	wlr_output_set_name(output, named.name);
	wlr_output_set_description(output, "Scrim virtual display");
	replace_string(&output->make, named.make[0] ? named.make : NULL);
	replace_string(&output->model, named.model[0] ? named.model : NULL);
	replace_string(&output->serial, named.serial[0] ? named.serial : NULL);
	output->adaptive_sync_supported = true;
	display->mode = (struct wlr_output_mode){
		named.mode.width, named.mode.height, named.mode.refresh, .preferred = true};
	wl_list_insert(&output->modes, &display->mode.link);
	wl_list_insert(backend->displays.prev, &display->link);
	if (backend->started) {
		wl_signal_emit_mutable(&wlr_backend->events.new_output, output);
	}
	return output;
}

static bool backend_start(struct wlr_backend *wlr_backend) {
	struct virtual_backend *backend = wl_container_of(wlr_backend, backend, base);
	backend->started = true;
	struct virtual_display *display;
	wl_list_for_each(display, &backend->displays, link) {
		wl_signal_emit_mutable(&wlr_backend->events.new_output, &display->base);
	}
	return true;
}

static void backend_destroy(struct wlr_backend *wlr_backend) {
	struct virtual_backend *backend = wl_container_of(wlr_backend, backend, base);
	struct virtual_display *display, *next;
	wl_list_for_each_safe(display, next, &backend->displays, link) {
		wlr_output_destroy(&display->base);
	}
	wlr_backend_finish(wlr_backend);
	free(backend);
}

static uint32_t backend_get_buffer_caps(struct wlr_backend *backend) {
	return WLR_BUFFER_CAP_DATA_PTR | WLR_BUFFER_CAP_DMABUF | WLR_BUFFER_CAP_SHM;
}

static const struct wlr_backend_impl backend_impl = {
	.start = backend_start,
	.destroy = backend_destroy,
	.get_buffer_caps = backend_get_buffer_caps,
};

struct wlr_backend *virtual_backend_create(struct wl_event_loop *loop) {
	struct virtual_backend *backend = xcalloc(1, sizeof(*backend));
	wlr_backend_init(&backend->base, &backend_impl);
	backend->loop = loop;
	wl_list_init(&backend->displays);
	return &backend->base;
}

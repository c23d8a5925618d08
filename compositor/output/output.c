// One monitor, window or virtual display, from when it is plugged in until it is unplugged.
#include "compositor/output/output.h"

#include "compositor/output/modeset.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/backend/drm.h>
#include <wlr/backend/wayland.h>
#include <wlr/backend/x11.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/util/log.h>

#define RETRY_DELAY_MS 1000
#define RETRIES 3 // a dock may need a moment

// While another VT has the display nothing can be committed. output_resume() catches up.
static bool is_away(const struct output *output) {
	return !output->outputs->timing.session_active && wlr_output_is_drm(output->wlr_output);
}

static bool should_be_lit(const struct output *output, bool powered) {
	return output->settings.enabled && !output->covered && powered;
}

bool output_configure(
	struct output *output, const struct output_config *settings, struct error *error) {
	struct wlr_output *wlr_output = output->wlr_output;
	if (is_away(output)) {
		return fail(error, "%s cannot be changed while another VT has it", wlr_output->name);
	}
	if (settings->adaptive_sync && !output->settings.adaptive_sync &&
		!wlr_output->adaptive_sync_supported) {
		return fail(error, "%s has no adaptive sync", wlr_output->name);
	}
	bool enabled = settings->enabled && !output->covered;
	if (!modeset_commit(output, settings, enabled && output->powered)) {
		return fail(error, "%s does not take these settings", wlr_output->name);
	}
	output->settings = *settings;
	output->stranded = false;
	struct wlr_output_layout *layout = output->outputs->layout;
	if (!enabled) {
		layer_list_clear(&output->scheduler.composer.list);
		wlr_output_layout_remove(layout, wlr_output);
	} else if (settings->position.set) {
		wlr_output_layout_add(layout, wlr_output, settings->position.x, settings->position.y);
	} else {
		wlr_output_layout_add_auto(layout, wlr_output);
	}
	outputs_changed(output->outputs);
	return true;
}

bool output_is_built_in(const struct output *output) {
	static const char *const prefixes[] = {"eDP-", "LVDS-", "DSI-", "DPI-"};
	for (size_t i = 0; i < LENGTH(prefixes); i++) {
		if (strncmp(output->wlr_output->name, prefixes[i], strlen(prefixes[i])) == 0) {
			return true;
		}
	}
	return false;
}

// Tries the preferred mode and then every other, as a link may be too narrow for the first.
static bool fall_back(struct output *output, struct output_config settings) {
	struct error error;
	settings.mode = (struct mode){0};
	settings.adaptive_sync = false;
	struct wlr_output_mode *mode;
	if (output_configure(output, &settings, &error)) {
		return true;
	}
	wl_list_for_each(mode, &output->wlr_output->modes, link) {
		settings.mode = (struct mode){mode->width, mode->height, mode->refresh};
		if (output_configure(output, &settings, &error)) {
			return true;
		}
	}
	return false;
}

static int handle_retry(void *data);

static void retry_in(struct output *output, int delay_ms) {
	if (!output->retry) {
		output->retry =
			allocated(wl_event_loop_add_timer(output->outputs->loop, handle_retry, output));
	}
	wl_event_source_timer_update(output->retry, delay_ms);
}

// Applies the settings. An output that refuses them keeps its picture, or else gets any that it
// takes.
static void insist(struct output *output, struct output_config settings) {
	struct error error;
	if (output_configure(output, &settings, &error)) {
		return;
	}
	if (!output->stranded) {
		wlr_log(WLR_ERROR, "%s", error.text);
	}
	if (modeset_is_lit(output)) {
		return;
	}
	bool was_stranded = output->stranded;
	if (fall_back(output, settings)) {
		if (was_stranded) {
			output_configure(output, &settings, &error); // the link may have come up only just now
		}
		return;
	}
	modeset_commit(output, &settings, false); // it may still show the console
	if (!output->stranded) {
		wlr_log(WLR_ERROR, "%s is off: it takes none of its modes", output->wlr_output->name);
		output->retries = RETRIES;
	}
	output->stranded = true;
	output->wanted = settings;
	if (output->retries > 0) {
		output->retries--;
		retry_in(output, RETRY_DELAY_MS);
	}
}

static int handle_retry(void *data) {
	struct output *output = data;
	if (output->stranded && !is_away(output)) {
		insist(output, output->wanted);
	}
	return 0;
}

void output_retry(struct output *output) {
	if (output->stranded) {
		retry_in(output, 1);
	}
}

bool output_set_power(struct output *output, bool on, struct error *error) {
	if (on && output->stranded && !is_away(output)) {
		output->powered = true;
		insist(output, output->wanted);
		return !output->stranded ||
			fail(error, "%s takes none of its modes", output->wlr_output->name);
	}
	if (on == output->powered) {
		return true;
	}
	if (!is_away(output) && !modeset_commit(output, &output->settings, should_be_lit(output, on))) {
		return fail(error, "%s cannot be turned %s", output->wlr_output->name, on ? "on" : "off");
	}
	output->powered = on;
	outputs_changed(output->outputs);
	return true;
}

void output_set_covered(struct output *output, bool covered) {
	if (covered != output->covered && !is_away(output)) {
		output->covered = covered;
		insist(output, output->stranded ? output->wanted : output->settings);
	}
}

static bool settings_equal(const struct output_config *a, const struct output_config *b) {
	return a->enabled == b->enabled && a->adaptive_sync == b->adaptive_sync &&
		a->mode.width == b->mode.width && a->mode.height == b->mode.height &&
		a->mode.refresh == b->mode.refresh && a->position.set == b->position.set &&
		a->position.x == b->position.x && a->position.y == b->position.y && a->scale == b->scale &&
		a->transform == b->transform;
}

struct output_identity output_identify(const struct output *output) {
	const struct wlr_output *wlr = output->wlr_output;
	return (struct output_identity){wlr->name, wlr->make, wlr->model, wlr->serial};
}

void output_follow_config(struct output *output) {
	struct output_identity identity = output_identify(output);
	struct output_config settings = config_for_output(output->outputs->config, &identity);
	if (!is_away(output) && !settings_equal(&settings, &output->configured)) {
		output->configured = settings;
		insist(output, settings);
	} else {
		output_retry(output);
	}
}

void output_resume(struct output *output) {
	output_follow_config(output);
	bool lit = should_be_lit(output, output->powered);
	if (lit != output->wlr_output->enabled && !modeset_commit(output, &output->settings, lit) &&
		!output->stranded) {
		insist(output, output->settings);
	}
	// wlroots has queued a flip of its own without setting `frame_pending`, so this one must block.
	scheduler_present_now(&output->scheduler);
}

void output_restyle(struct output *output) {
	struct outputs *outputs = output->outputs;
	struct composer *composer = &output->scheduler.composer;
	target_release(&composer->target);
	composer->target.renderer = outputs->renderer;
	composer->target.style = outputs->style;
	composer->planes.lit = 0;
	if (composer->display) {
		composer->display->limit = outputs->config->max_planes;
	}
	struct layer *layer;
	wl_list_for_each(layer, &composer->list.all, link) {
		layer->changed = true;
	}
	wlr_output_init_render(
		output->wlr_output, outputs->renderer->allocator, outputs->renderer->output_renderer);
	scheduler_force(&output->scheduler);
}

static void handle_resize(void *data) {
	struct output *output = data;
	output->resize = NULL;
	struct output_config settings = output->settings;
	settings.mode = output->requested;
	struct error error;
	if (!output_configure(output, &settings, &error)) {
		wlr_log(WLR_ERROR, "%s", error.text);
	}
}

// The host resized our window. It can say so in the middle of a commit, so we act a little later.
static void handle_request_state(struct wl_listener *listener, void *data) {
	struct output *output = wl_container_of(listener, output, request_state);
	const struct wlr_output_state *state =
		((const struct wlr_output_event_request_state *)data)->state;
	if (state->committed & WLR_OUTPUT_STATE_MODE &&
		state->mode_type == WLR_OUTPUT_STATE_MODE_CUSTOM) {
		output->requested = (struct mode){
			state->custom_mode.width, state->custom_mode.height, state->custom_mode.refresh};
		if (!output->resize) {
			output->resize = allocated(
				wl_event_loop_add_idle(output->wlr_output->event_loop, handle_resize, output));
		}
	}
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct output *output = wl_container_of(listener, output, composed);
	struct composed_event event = {.output = output, .presented = *(const bool *)data};
	wl_signal_emit_mutable(&output->outputs->events.composed, &event);
}

static void handle_vblank(struct wl_listener *listener, void *data) {
	struct output *output = wl_container_of(listener, output, vblank);
	wl_signal_emit_mutable(&output->outputs->events.vblank, output);
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct output *output = wl_container_of(listener, output, destroy);
	struct outputs *outputs = output->outputs;
	wl_list_remove(&output->link);
	wl_signal_emit_mutable(&outputs->events.remove, output);
	listener_remove(&output->destroy);
	listener_remove(&output->request_state);
	listener_remove(&output->composed);
	listener_remove(&output->vblank);
	event_source_clear(&output->resize);
	event_source_clear(&output->retry);
	capture_filter_finish(&output->capture);
	scheduler_finish(&output->scheduler);
	output->wlr_output->data = NULL;
	wlr_output_layout_remove(outputs->layout, output->wlr_output);
	free(output);
	outputs_changed(outputs);
}

void output_create(struct outputs *outputs, struct wlr_output *wlr_output) {
	if (!wlr_output_init_render(
			wlr_output, outputs->renderer->allocator, outputs->renderer->output_renderer)) {
		return;
	}
	if (wlr_output_is_wl(wlr_output)) {
		wlr_wl_output_set_title(wlr_output, "Scrim");
		wlr_wl_output_set_app_id(wlr_output, "scrim");
	} else if (wlr_output_is_x11(wlr_output)) {
		wlr_x11_output_set_title(wlr_output, "Scrim");
	}
	struct output *output = xcalloc(1, sizeof(*output));
	output->outputs = outputs;
	output->wlr_output = wlr_output;
	output->powered = true;
	output->settings = (struct output_config){.scale = 1, .transform = UNSET};
	wlr_output->data = output;
	display_take_over(wlr_output);
	scheduler_init(&output->scheduler, wlr_output, &outputs->timing);
	capture_filter_init(&output->capture, &output->scheduler.composer, outputs->exports);
	output->scheduler.composer.failure_logs = &outputs->failure_logs;
	listener_add(&output->destroy, &wlr_output->events.destroy, handle_destroy);
	listener_add(&output->request_state, &wlr_output->events.request_state, handle_request_state);
	listener_add(&output->composed, &output->scheduler.events.composed, handle_composed);
	listener_add(&output->vblank, &output->scheduler.events.vblank, handle_vblank);
	wl_list_insert(outputs->list.prev, &output->link);
	wl_signal_emit_mutable(&outputs->events.add, output);
	output_restyle(output);
	output_follow_config(output);
}

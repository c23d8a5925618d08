// Puts an output's settings to its backend.
#include "compositor/output/modeset.h"

#include "compositor/output/outputs.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <wlr/backend/drm.h>
#include <wlr/render/swapchain.h>

// A listed mode matches a refresh rate that is this close, in mHz.
#define REFRESH_TOLERANCE 500

static struct wlr_output_mode *find_mode(struct wlr_output *wlr_output, const struct mode *wanted) {
	if (!wanted->width) {
		return wlr_output_preferred_mode(wlr_output);
	}
	struct wlr_output_mode *mode, *best = NULL;
	int target = wanted->refresh ? wanted->refresh : 1000000;
	wl_list_for_each(mode, &wlr_output->modes, link) {
		bool fits = mode->width == wanted->width && mode->height == wanted->height &&
			(!wanted->refresh || abs(mode->refresh - target) <= REFRESH_TOLERANCE);
		if (fits && (!best || abs(mode->refresh - target) < abs(best->refresh - target))) {
			best = mode;
		}
	}
	return best;
}

static void fill_state(struct wlr_output *wlr_output, const struct output_config *settings,
	bool lit, struct wlr_output_state *state) {
	struct wlr_output_mode *mode = find_mode(wlr_output, &settings->mode);
	const struct mode *custom = &settings->mode;
	if (mode && (mode != wlr_output->current_mode || !lit)) {
		wlr_output_state_set_mode(state, mode);
	} else if (!mode && custom->width &&
		(!lit || custom->width != wlr_output->width || custom->height != wlr_output->height ||
			custom->refresh != wlr_output->refresh)) {
		wlr_output_state_set_custom_mode(state, custom->width, custom->height, custom->refresh);
		// wlroots drops a custom mode that equals the last one, and then will not light a connector
		// for want of a mode. The caller puts this back unless the state is committed.
		wlr_output->refresh = !lit && wlr_output_is_drm(wlr_output) ? -1 : wlr_output->refresh;
	}
	wlr_output_state_set_scale(state, (float)settings->scale);
	if (settings->transform != UNSET) {
		wlr_output_state_set_transform(state, settings->transform);
	} else {
		wlr_output_state_set_transform(state,
			wlr_output_is_drm(wlr_output) ? wlr_drm_connector_get_panel_orientation(wlr_output)
										  : WL_OUTPUT_TRANSFORM_NORMAL);
	}
	if (wlr_output->adaptive_sync_supported) {
		wlr_output_state_set_adaptive_sync_enabled(state, settings->adaptive_sync);
	}
}

// A connector that the console or a greeter has left lit arrives enabled, but with no buffer of
// ours, and with their colour depth. It needs a modeset like one that is off.
bool modeset_is_lit(const struct output *output) {
	return output->wlr_output->enabled && output->scheduler.composer.display;
}

static void note_failure(struct output *output, const struct wlr_output_state *state, bool on) {
	struct wlr_output *wlr_output = output->wlr_output;
	struct mode mode = {wlr_output->width, wlr_output->height, wlr_output->refresh};
	if (state->committed & WLR_OUTPUT_STATE_MODE) {
		mode = state->mode_type == WLR_OUTPUT_STATE_MODE_FIXED
			? (struct mode){state->mode->width, state->mode->height, state->mode->refresh}
			: (struct mode){
				  state->custom_mode.width, state->custom_mode.height, state->custom_mode.refresh};
	}
	char *what = on
		? xformat("a modeset to %dx%d@%g", mode.width, mode.height, mode.refresh / 1000.0)
		: xstrdup("turning it off");
	failure_log_add(&output->outputs->failure_logs.failures, wlr_output->name, what,
		display_last_error(wlr_output));
	free(what);
}

static bool try_commit(struct output *output, const struct output_config *settings, bool on) {
	struct wlr_output *wlr_output = output->wlr_output;
	struct target *target = &output->scheduler.composer.target;
	struct wlr_output_state state;
	wlr_output_state_init(&state);
	if (on ? !modeset_is_lit(output) : wlr_output->enabled) {
		wlr_output_state_set_enabled(&state, on);
	}
	bool ok = true;
	int refresh = wlr_output->refresh;
	if (on) {
		fill_state(wlr_output, settings, modeset_is_lit(output), &state);
	}
	if (on && state.committed & (WLR_OUTPUT_STATE_ENABLED | WLR_OUTPUT_STATE_MODE)) {
		// wlroots would keep buffers of the right size, with a modifier that suited another mode.
		wlr_swapchain_destroy(wlr_output->swapchain);
		wlr_output->swapchain = NULL;
		ok = target_prepare(target, &state);
		if (ok) {
			wlr_output_state_set_buffer(&state, target->blank);
		}
	}
	ok = ok && (!state.committed || wlr_output_commit_state(wlr_output, &state));
	if (!ok) {
		wlr_output->refresh = refresh;
		note_failure(output, &state, on);
	}
	wlr_output_state_finish(&state);
	if (!ok || !on) {
		target_release(target);
	}
	return ok;
}

static bool is_lit_beside(const struct output *other, const struct output *output) {
	return other != output && other->wlr_output->backend == output->wlr_output->backend &&
		wlr_output_is_drm(other->wlr_output) && modeset_is_lit(other);
}

// Tiled and compressed buffers can take so much of a display controller's bandwidth that it has
// none for another monitor.
static bool try_with_plain_neighbours(struct output *output, const struct output_config *settings) {
	bool dropped = false;
	struct output *other;
	wl_list_for_each(other, &output->outputs->list, link) {
		if (is_lit_beside(other, output) &&
			target_drop_modifiers(&other->scheduler.composer.target)) {
			scheduler_present_now(&other->scheduler);
			dropped = true;
		}
	}
	bool ok = dropped && try_commit(output, settings, true);
	wl_list_for_each(other, &output->outputs->list, link) {
		// A neighbour gets its modifiers back if that did not help, or if it cannot do without.
		if (dropped && is_lit_beside(other, output) && (!ok || other->scheduler.failures)) {
			target_release(&other->scheduler.composer.target);
			wlr_swapchain_destroy(other->wlr_output->swapchain);
			other->wlr_output->swapchain = NULL;
			scheduler_present_now(&other->scheduler);
		}
	}
	return ok;
}

bool modeset_commit(struct output *output, const struct output_config *settings, bool on) {
	scheduler_flatten(&output->scheduler);
	bool ok = try_commit(output, settings, on);
	if (!ok && on) {
		// Planes and memory bandwidth are shared, and other outputs' overlays may be in the way.
		outputs_flatten(output->outputs);
		ok = try_commit(output, settings, on) || try_with_plain_neighbours(output, settings);
	}
	if (ok) {
		composer_set_display(&output->scheduler.composer, NULL);
	}
	if (ok && on) {
		struct display *display = display_create(output->wlr_output);
		display->limit = output->outputs->config->max_planes;
		composer_set_display(&output->scheduler.composer, display);
	}
	return ok;
}

bool modeset_test(struct output *output, const struct output_config *settings) {
	struct wlr_output_state state;
	wlr_output_state_init(&state);
	wlr_output_state_set_enabled(&state, settings->enabled);
	int refresh = output->wlr_output->refresh;
	if (settings->enabled) {
		fill_state(output->wlr_output, settings, modeset_is_lit(output), &state);
	}
	outputs_flatten(output->outputs);
	bool ok = wlr_output_test_state(output->wlr_output, &state);
	output->wlr_output->refresh = refresh;
	wlr_output_state_finish(&state);
	target_release(&output->scheduler.composer.target); // wlroots tests with one of its buffers
	return ok;
}

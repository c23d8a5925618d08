// All outputs, their layout, and the settings that they share.
#include "compositor/output/outputs.h"

#include "compositor/output/backend.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/backend.h>
#include <wlr/types/wlr_output_layout.h>
#include <wlr/types/wlr_xdg_output_v1.h>

static void follow_lid(struct outputs *outputs) {
	bool has_other = false;
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		has_other |= !output_is_built_in(output) && output->settings.enabled;
	}
	wl_list_for_each(output, &outputs->list, link) {
		output_set_covered(output, outputs->lid_closed && has_other && output_is_built_in(output));
	}
}

static void handle_lid_check(void *data) {
	struct outputs *outputs = data;
	follow_lid(outputs);
	outputs->lid_check = NULL;
}

void outputs_set_lid(struct outputs *outputs, bool closed) {
	outputs->lid_closed = closed;
	follow_lid(outputs);
	outputs_changed(outputs);
}

void outputs_changed(struct outputs *outputs) {
	if (outputs->lid_closed && !outputs->lid_check) {
		outputs->lid_check =
			allocated(wl_event_loop_add_idle(outputs->loop, handle_lid_check, outputs));
	}
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		wlr_output_layout_get_box(outputs->layout, output->wlr_output, &output->box);
		output->scheduler.x = output->box.x;
		output->scheduler.y = output->box.y;
		scheduler_schedule(&output->scheduler);
		output_retry(output);
	}
	wl_signal_emit_mutable(&outputs->events.change, NULL);
}

void outputs_schedule(struct outputs *outputs) {
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		scheduler_schedule(&output->scheduler);
	}
}

void outputs_flatten(struct outputs *outputs) {
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		scheduler_flatten(&output->scheduler);
	}
}

uint64_t outputs_mark(struct outputs *outputs) {
	return ++outputs->timing.mark;
}

bool outputs_have_caught_up(const struct outputs *outputs, uint64_t mark) {
	const struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		if (!scheduler_has_caught_up(&output->scheduler, mark)) {
			return false;
		}
	}
	return true;
}

struct output *outputs_find(const struct outputs *outputs, const char *name) {
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		if (strcmp(output->wlr_output->name, name) == 0) {
			return output;
		}
	}
	return NULL;
}

static void restyle(struct outputs *outputs) {
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		output_restyle(output);
	}
}

void outputs_set_renderer(struct outputs *outputs, struct renderer *renderer) {
	outputs->renderer = renderer;
	restyle(outputs);
}

void outputs_set_tint(struct outputs *outputs, bool on) {
	outputs->style.tint = on;
	restyle(outputs);
}

void outputs_set_planes(struct outputs *outputs, bool on) {
	outputs->timing.planes = on;
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		validator_reset(&output->scheduler.composer.validator);
		scheduler_force(&output->scheduler);
	}
}

void outputs_set_config(struct outputs *outputs, const struct config *config) {
	const struct config *old = outputs->config;
	outputs->config = config;
	outputs->timing.late = config->compose_late;
	bool headless = outputs->backend->kind == BACKEND_HEADLESS;
	outputs->timing.busy_rate =
		auto_switch_is_on(config->offload_busy, headless) ? config->busy_rate : -1;
	outputs->timing.flatten_after = config->flatten_after * MILLISECOND;
	if (!old || old->planes != config->planes) {
		outputs_set_planes(outputs, config->planes);
	}
	if (!old || old->background != config->background || old->max_planes != config->max_planes) {
		render_color(config->background | 0xff000000, outputs->style.background);
		restyle(outputs);
	}
	struct output *output;
	wl_list_for_each(output, &outputs->list, link) {
		output_follow_config(output);
	}
	outputs_schedule(outputs);
}

static void handle_new_output(struct wl_listener *listener, void *data) {
	struct outputs *outputs = wl_container_of(listener, outputs, new_output);
	struct wlr_output *wlr_output = data;
	if (!wlr_output->non_desktop) {
		output_create(outputs, wlr_output);
	}
}

static void handle_backend_destroy(struct wl_listener *listener, void *data) {
	struct outputs *outputs = wl_container_of(listener, outputs, backend_destroy);
	listener_remove(&outputs->new_output);
	listener_remove(&outputs->backend_destroy);
	vt_finish(&outputs->vt);
}

struct outputs *outputs_create(struct wl_display *display, struct backend *backend,
	struct renderer *renderer, struct wlr_scene_tree *scene, const struct config *config) {
	struct outputs *outputs = xcalloc(1, sizeof(*outputs));
	wl_list_init(&outputs->list);
	outputs->backend = backend;
	outputs->renderer = renderer;
	outputs->timing = (struct timing_state){.scene = scene, .session_active = true};
	outputs->layout = allocated(wlr_output_layout_create(display));
	allocated(wlr_xdg_output_manager_v1_create(display, outputs->layout));
	outputs->exports = capture_create_globals(display);
	wl_signal_init(&outputs->events.add);
	wl_signal_init(&outputs->events.remove);
	wl_signal_init(&outputs->events.change);
	wl_signal_init(&outputs->events.composed);
	wl_signal_init(&outputs->events.vblank);
	outputs->loop = wl_display_get_event_loop(display);
	listener_add(&outputs->new_output, &backend->all->events.new_output, handle_new_output);
	listener_add(&outputs->backend_destroy, &backend->all->events.destroy, handle_backend_destroy);
	if (backend->session) {
		vt_init(&outputs->vt, outputs, backend->session);
	}
	outputs_set_config(outputs, config);
	return outputs;
}

void outputs_destroy(struct outputs *outputs) {
	if (outputs) {
		event_source_clear(&outputs->lid_check);
	}
	free(outputs);
}

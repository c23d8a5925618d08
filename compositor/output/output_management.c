// Lets clients work the outputs: wlr-output-management, output power and gamma control.
#include "compositor/output/output_management.h"

#include "compositor/output/modeset.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_gamma_control_v1.h>
#include <wlr/types/wlr_output_management_v1.h>
#include <wlr/types/wlr_output_power_management_v1.h>
#include <wlr/util/log.h>

struct management {
	struct outputs *outputs;
	struct wlr_output_manager_v1 *manager;
	struct wlr_gamma_control_manager_v1 *gamma;
	struct wl_event_source *idle;
	struct wl_listener apply, test, set_mode, set_gamma, outputs_change, composed;
};

static void publish(void *data) {
	struct management *management = data;
	management->idle = NULL;
	struct wlr_output_configuration_v1 *configuration =
		allocated(wlr_output_configuration_v1_create());
	struct output *output;
	wl_list_for_each(output, &management->outputs->list, link) {
		struct wlr_output_configuration_head_v1 *head =
			allocated(wlr_output_configuration_head_v1_create(configuration, output->wlr_output));
		head->state.enabled = !wlr_box_empty(&output->box); // also while it is powered off
		head->state.x = output->box.x;
		head->state.y = output->box.y;
	}
	wlr_output_manager_v1_set_configuration(management->manager, configuration);
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct management *management = wl_container_of(listener, management, outputs_change);
	if (!management->idle) {
		management->idle =
			allocated(wl_event_loop_add_idle(management->outputs->loop, publish, management));
	}
}

// False if they are out of the range that the config allows.
static bool read_settings(
	const struct wlr_output_head_v1_state *state, struct output_config *settings) {
	const struct output *output = state->output->data;
	*settings = output->settings;
	// The lid's doing is reported as "disabled", and must not become a setting when it is echoed.
	settings->enabled = state->enabled || (output->covered && settings->enabled);
	if (!state->enabled) {
		return true;
	}
	const struct wlr_output_mode *mode = state->mode;
	settings->mode = mode ? (struct mode){mode->width, mode->height, mode->refresh}
						  : (struct mode){state->custom_mode.width, state->custom_mode.height,
								state->custom_mode.refresh};
	settings->position = (struct position){true, state->x, state->y};
	settings->scale = state->scale;
	settings->transform = (int)state->transform;
	settings->adaptive_sync =
		state->adaptive_sync_enabled && state->output->adaptive_sync_supported;
	return output_config_is_valid(settings) &&
		state->adaptive_sync_enabled ==
		(state->output->adaptive_sync_supported ? settings->adaptive_sync
												: state->output->adaptive_sync_status);
}

struct change {
	struct output *output;
	struct output_config before, after;
	bool made;
};

// Outputs are turned off first, to free what the others may need. A failure undoes it all.
static bool make_changes(struct change *changes, size_t count) {
	struct error error;
	bool ok = true;
	for (int enabling = 0; enabling <= 1; enabling++) {
		for (struct change *change = changes; ok && change < changes + count; change++) {
			if (change->after.enabled == enabling) {
				ok = change->made = output_configure(change->output, &change->after, &error);
			}
		}
	}
	if (!ok) {
		wlr_log(WLR_INFO, "%s", error.text);
	}
	for (int enabling = 0; !ok && enabling <= 1; enabling++) {
		for (struct change *change = changes; change < changes + count; change++) {
			if (change->made && change->before.enabled == enabling) {
				output_configure(change->output, &change->before, &error);
			}
		}
	}
	return ok;
}

static void answer(struct wlr_output_configuration_v1 *configuration, bool apply) {
	struct change *changes = xcalloc(wl_list_length(&configuration->heads), sizeof(*changes));
	size_t count = 0;
	bool ok = true;
	struct wlr_output_configuration_head_v1 *head;
	wl_list_for_each(head, &configuration->heads, link) {
		struct change *change = &changes[count++];
		change->output = head->state.output->data;
		change->before = change->output->settings;
		ok = ok && read_settings(&head->state, &change->after) &&
			(apply || modeset_test(change->output, &change->after));
	}
	if (ok && (!apply || make_changes(changes, count))) {
		wlr_output_configuration_v1_send_succeeded(configuration);
	} else {
		wlr_output_configuration_v1_send_failed(configuration);
	}
	wlr_output_configuration_v1_destroy(configuration);
	free(changes);
}

static void handle_apply(struct wl_listener *listener, void *data) {
	answer(data, true);
}

static void handle_test(struct wl_listener *listener, void *data) {
	answer(data, false);
}

static void handle_set_mode(struct wl_listener *listener, void *data) {
	const struct wlr_output_power_v1_set_mode_event *event = data;
	struct error error;
	if (event->output->data &&
		!output_set_power(
			event->output->data, event->mode == ZWLR_OUTPUT_POWER_V1_MODE_ON, &error)) {
		wlr_log(WLR_ERROR, "%s", error.text);
	}
}

// wlroots says this whenever the table is replaced or freed.
static void handle_set_gamma(struct wl_listener *listener, void *data) {
	const struct wlr_gamma_control_manager_v1_set_gamma_event *event = data;
	struct output *output = event->output->data;
	const struct wlr_gamma_control_v1 *control = event->control;
	if (output) {
		output->scheduler.composer.gamma = (struct gamma){
			control ? control->table : NULL, control ? control->ramp_size : 0, .pending = true};
		scheduler_redo(&output->scheduler);
	}
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct management *management = wl_container_of(listener, management, composed);
	struct output *output = ((const struct composed_event *)data)->output;
	struct wlr_gamma_control_v1 *control = output->scheduler.composer.gamma.refused
		? wlr_gamma_control_manager_v1_get_control(management->gamma, output->wlr_output)
		: NULL;
	if (control) {
		wlr_gamma_control_v1_send_failed_and_destroy(control);
	}
}

struct management *management_create(struct wl_display *display, struct outputs *outputs) {
	struct management *management = xcalloc(1, sizeof(*management));
	management->outputs = outputs;
	management->manager = allocated(wlr_output_manager_v1_create(display));
	management->gamma = allocated(wlr_gamma_control_manager_v1_create(display));
	struct wlr_output_power_manager_v1 *power =
		allocated(wlr_output_power_manager_v1_create(display));
	listener_add(&management->apply, &management->manager->events.apply, handle_apply);
	listener_add(&management->test, &management->manager->events.test, handle_test);
	listener_add(&management->set_mode, &power->events.set_mode, handle_set_mode);
	listener_add(&management->set_gamma, &management->gamma->events.set_gamma, handle_set_gamma);
	listener_add(&management->outputs_change, &outputs->events.change, handle_outputs_change);
	listener_add(&management->composed, &outputs->events.composed, handle_composed);
	return management;
}

void management_destroy(struct management *management) {
	if (!management) {
		return;
	}
	listener_remove(&management->apply);
	listener_remove(&management->test);
	listener_remove(&management->set_mode);
	listener_remove(&management->set_gamma);
	listener_remove(&management->outputs_change);
	listener_remove(&management->composed);
	event_source_clear(&management->idle);
	free(management);
}

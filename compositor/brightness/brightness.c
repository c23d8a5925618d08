// Joins surfaces, outputs and backlights.
#include "compositor/brightness/brightness.h"

#include "backlight/discovery.h"
#include "backlight/light_sensor.h"
#include "backlight/logind.h"
#include "compositor/brightness/output_brightness.h"
#include "compositor/brightness/override_surface.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/listener.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_output.h>

// Levels are linear light, and pixels are blended as they are encoded.
#define DISPLAY_GAMMA 2.2

static void dim_in_software(struct output_brightness *light) {
	const struct backlight *backlight = light->backlight;
	struct frame_scheduler *scheduler = &light->output->scheduler;
	double level = (double)backlight->current / backlight->input.max;
	float dimming =
		backlight->route.kind == ROUTE_SOFTWARE ? (float)(1 - pow(level, 1 / DISPLAY_GAMMA)) : 0;
	if (dimming != scheduler->composer.list.dimming) {
		scheduler->composer.list.dimming = dimming;
		scheduler_schedule(scheduler);
	}
}

static void follow_sensor(struct output_brightness *light) {
	struct brightness *brightness = light->brightness;
	struct backlight *backlight = light->backlight;
	light->sensor = NULL;
	if (!brightness->config->auto_brightness || !output_brightness_is_main(light)) {
		base_stop_following(&backlight->automatic, &backlight->input);
		return;
	}
	static const struct light_sensor_state unused = {
		.why_not.text = "not used: the output has no backlight"};
	bool has_backlight = backlight->route.kind != ROUTE_NONE;
	light_sensor_claim(brightness->sensor, has_backlight && backlight->input.powered);
	light->sensor = has_backlight ? light_sensor_state(brightness->sensor) : &unused;
	backlight_follow_light(backlight, light->sensor->reads ? &light->sensor->reading : NULL);
}

static void rule(struct output_brightness *light, struct override *overrides) {
	struct brightness *brightness = light->brightness;
	struct backlight *backlight = light->backlight;
	size_t count = 0;
	struct override_surface *requester;
	wl_list_for_each(requester, &brightness->requesters, link) {
		if (requester->light == light) {
			overrides[count++] = requester->override;
		}
	}
	backlight->key_ramp = brightness->config->key_ramp * MILLISECOND;
	backlight->override_ramp = brightness->config->override_ramp * MILLISECOND;
	backlight->rise_ramp = brightness->config->auto_rise * MILLISECOND;
	backlight->fall_ramp = brightness->config->auto_fall * MILLISECOND;
	backlight->input.floor = brightness->config->backlight_floor;
	backlight->away = !brightness->outputs->timing.session_active || brightness->asleep;
	backlight->input.powered = light->output->wlr_output->enabled && !backlight->away;
	follow_sensor(light);
	backlight_rule(backlight, overrides, count);
	dim_in_software(light);

	const char *holder = NULL;
	wl_list_for_each(requester, &brightness->requesters, link) {
		if (requester->light == light) {
			requester->override = *overrides++;
			holder = requester->override.status == OVERRIDE_ACTIVE ? requester->name : holder;
		}
	}
	if (output_brightness_note(light, holder)) {
		wl_signal_emit_mutable(&brightness->events.change, light);
	}
}

void brightness_update(struct brightness *brightness) {
	event_source_clear(&brightness->idle);
	struct override_surface *requester;
	wl_list_for_each(requester, &brightness->requesters, link) {
		override_surface_refresh(requester);
	}
	struct override *overrides =
		xcalloc(wl_list_length(&brightness->requesters), sizeof(*overrides));
	struct output_brightness *light;
	wl_list_for_each(light, &brightness->lights, link) {
		rule(light, overrides);
	}
	free(overrides);
	if (brightness->sensor && wl_list_empty(&brightness->lights)) {
		light_sensor_claim(brightness->sensor, false);
	}
	wl_list_for_each(requester, &brightness->requesters, link) {
		override_surface_tell(requester);
	}
	wl_signal_emit_mutable(&brightness->events.update, NULL);
}

static void handle_idle(void *data) {
	struct brightness *brightness = data;
	brightness->idle = NULL;
	brightness_update(brightness);
}

void brightness_update_soon(struct brightness *brightness) {
	if (!brightness->idle) {
		brightness->idle =
			allocated(wl_event_loop_add_idle(brightness->outputs->loop, handle_idle, brightness));
	}
}

static void dismiss(struct output_brightness *light, bool until_focused) {
	struct override_surface *requester;
	wl_list_for_each(requester, &light->brightness->requesters, link) {
		if (requester->light == light && requester->override.asks && requester->override.visible) {
			override_surface_dismiss(requester, until_focused);
		}
	}
}

void brightness_reclaim(struct output_brightness *light) {
	dismiss(light, true);
}

void brightness_note_input(struct brightness *brightness) {
	struct output_brightness *light;
	wl_list_for_each(light, &brightness->lights, link) {
		if (light->backlight->input.dim < 1) {
			light->backlight->input.dim = 1;
			brightness_update_soon(brightness);
		}
	}
}

void brightness_note_focus(struct brightness *brightness, struct wlr_surface *surface) {
	struct override_surface *requester;
	wl_list_for_each(requester, &brightness->requesters, link) {
		if (override_surface_note_focus(requester, surface)) {
			brightness_update_soon(brightness);
		}
	}
}

bool brightness_is_settled(const struct brightness *brightness) {
	const struct output_brightness *light;
	wl_list_for_each(light, &brightness->lights, link) {
		if (!backlight_is_settled(light->backlight)) {
			return false;
		}
	}
	return !brightness->idle;
}

static void handle_backlight_change(struct wl_listener *listener, void *data) {
	struct output_brightness *light = wl_container_of(listener, light, change);
	brightness_update(light->brightness);
}

// The panel has moved already, and whoever moved it would only undo an override or a dim again.
static void handle_outside_change(struct wl_listener *listener, void *data) {
	struct output_brightness *light = wl_container_of(listener, light, outside_change);
	light->outside = true;
	light->backlight->input.dim = 1;
	dismiss(light, false);
}

static void reroute(struct brightness *brightness) {
	struct output_brightness *light;
	wl_list_for_each(light, &brightness->lights, link) {
		if (output_brightness_reroute(light)) {
			listener_add(&light->change, &light->backlight->events.change, handle_backlight_change);
			listener_add(
				&light->outside_change, &light->backlight->events.outside, handle_outside_change);
		}
	}
	brightness_update_soon(brightness);
}

// udev reports a change to the device with this name, or with NULL of any.
static void notify(struct brightness *brightness, const char *name) {
	struct output_brightness *light;
	wl_list_for_each(light, &brightness->lights, link) {
		const struct route *route = &light->backlight->route;
		if (route->kind == ROUTE_FOLDER &&
			(!name || strcmp(strrchr(route->target, '/') + 1, name) == 0)) {
			backlight_notify(light->backlight, name != NULL);
			brightness_update_soon(brightness);
		}
	}
}

static void handle_devices(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, devices);
	notify(brightness, NULL);
	reroute(brightness);
}

static void handle_level(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, level);
	notify(brightness, data);
}

// Both signals can arrive together after waking, and each must be ruled on.
static void handle_sleep(bool asleep, void *data) {
	struct brightness *brightness = data;
	brightness->asleep = asleep;
	brightness_update(brightness);
}

struct discovery *brightness_discovery(struct brightness *brightness) {
	if (!brightness->discovery) {
		struct wl_event_loop *loop = brightness->outputs->loop;
		brightness->discovery = discovery_create(loop);
		brightness->sleep_watch = sleep_watch_create(loop, handle_sleep, brightness);
		listener_add(&brightness->devices, &brightness->discovery->events.devices, handle_devices);
		listener_add(&brightness->level, &brightness->discovery->events.level, handle_level);
	}
	return brightness->discovery;
}

static void handle_sensor(void *data) {
	brightness_update_soon(data);
}

static void drop_sensor(struct brightness *brightness) {
	struct output_brightness *light;
	wl_list_for_each(light, &brightness->lights, link) {
		light->sensor = NULL;
	}
	light_sensor_destroy(brightness->sensor);
	brightness->sensor = NULL;
}

void brightness_set_config(struct brightness *brightness, const struct config *config) {
	brightness->config = config;
	if (!config->auto_brightness) {
		drop_sensor(brightness);
	} else if (!brightness->sensor) {
		brightness->sensor =
			light_sensor_create(brightness->outputs->loop, handle_sensor, brightness);
	}
	reroute(brightness);
}

static void handle_new_object(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, new_object);
	override_surface_get(brightness, data);
	brightness_update_soon(brightness);
}

static void handle_output_add(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, output_add);
	struct output_brightness *light = xcalloc(1, sizeof(*light));
	light->brightness = brightness;
	light->output = data;
	wl_list_insert(brightness->lights.prev, &light->link);
	reroute(brightness);
}

static void remove_light(struct output_brightness *light, bool wait) {
	struct override_surface *requester;
	wl_list_for_each(requester, &light->brightness->requesters, link) {
		requester->light = requester->light == light ? NULL : requester->light;
	}
	output_brightness_destroy(light, wait);
}

static void handle_output_remove(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, output_remove);
	struct output_brightness *light, *next;
	wl_list_for_each_safe(light, next, &brightness->lights, link) {
		if (light->output == data) {
			remove_light(light, false);
			brightness_update_soon(brightness);
		}
	}
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, outputs_change);
	brightness_update_soon(brightness);
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, composed);
	const struct composed_event *event = data;
	override_surfaces_create_by_rule(brightness, &event->output->scheduler.composer.list);
	if (!wl_list_empty(&brightness->requesters)) {
		brightness_update_soon(brightness);
	}
}

struct brightness *brightness_create(struct wl_display *display, struct outputs *outputs,
	struct launcher *launcher, const struct config *config) {
	struct brightness *brightness = xcalloc(1, sizeof(*brightness));
	brightness->outputs = outputs;
	brightness->launcher = launcher;
	wl_list_init(&brightness->lights);
	wl_list_init(&brightness->requesters);
	wl_signal_init(&brightness->events.change);
	wl_signal_init(&brightness->events.update);
	brightness_manager_init(&brightness->manager, display);
	listener_add(
		&brightness->new_object, &brightness->manager.events.new_object, handle_new_object);
	listener_add(&brightness->output_add, &outputs->events.add, handle_output_add);
	listener_add(&brightness->output_remove, &outputs->events.remove, handle_output_remove);
	listener_add(&brightness->outputs_change, &outputs->events.change, handle_outputs_change);
	listener_add(&brightness->composed, &outputs->events.composed, handle_composed);
	brightness_set_config(brightness, config);
	return brightness;
}

void brightness_close(struct brightness *brightness) {
	if (!brightness) {
		return;
	}
	listener_remove(&brightness->output_add);
	listener_remove(&brightness->output_remove);
	listener_remove(&brightness->outputs_change);
	listener_remove(&brightness->composed);
	listener_remove(&brightness->devices);
	listener_remove(&brightness->level);
	struct output_brightness *light, *next;
	wl_list_for_each_safe(light, next, &brightness->lights, link) {
		remove_light(light, true);
	}
	drop_sensor(brightness);
	discovery_destroy(brightness->discovery);
	sleep_watch_destroy(brightness->sleep_watch);
}

void brightness_destroy(struct brightness *brightness) {
	if (brightness) {
		listener_remove(&brightness->new_object);
		event_source_clear(&brightness->idle);
		brightness_manager_finish(&brightness->manager);
		free(brightness);
	}
}

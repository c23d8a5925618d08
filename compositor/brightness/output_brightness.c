// One output's brightness as people see it: its device, who holds it, and how it came to be so.
#include "compositor/brightness/output_brightness.h"

#include "backlight/discovery.h"
#include "backlight/sysfs.h"
#include "compositor/brightness/brightness.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_output.h>

bool output_brightness_is_main(const struct output_brightness *light) {
	const struct output_brightness *each;
	wl_list_for_each(each, &light->brightness->lights, link) {
		if (output_is_built_in(each->output)) {
			return each == light;
		}
	}
	return light->brightness->lights.next == &light->link;
}

const char *output_brightness_sensor_status(const struct output_brightness *light) {
	if (!light->sensor) {
		return NULL;
	}
	return light->sensor->reads ? "working" : light->sensor->why_not.text;
}

static bool is_taken(const char *folder, void *data) {
	const struct output_brightness *light = data, *other;
	wl_list_for_each(other, &light->brightness->lights, link) {
		if (other != light && other->backlight &&
			strings_equal(other->backlight->route.target, folder)) {
			return true;
		}
	}
	return false;
}

// `*device` is the name that the config gave, if it gave one.
static struct route choose_route(struct output_brightness *light, const char **device) {
	struct brightness *brightness = light->brightness;
	const struct config *config = brightness->config;
	const char *name = light->output->wlr_output->name;
	struct output_identity identity = output_identify(light->output);
	struct backlight_choice own = config_for_backlight(config, &identity);
	const char *wanted = own.device;
	if (!wanted &&
		(output_brightness_is_main(light) || strings_equal(config->backlight.device, "auto") ||
			strings_equal(config->backlight.device, "none"))) {
		wanted = config->backlight.device;
	}
	light->why = "the config names it";
	if (own.helper) {
		return (struct route){ROUTE_HELPER, xstrdup(own.helper)};
	}
	if (strings_equal(wanted, "software")) {
		return (struct route){ROUTE_SOFTWARE};
	}
	if (strings_equal(wanted, "none")) {
		light->why = "the config says none";
	} else if (wanted && !strings_equal(wanted, "auto")) {
		*device = wanted;
		if (!strchr(wanted, '/')) {
			brightness_discovery(brightness); // to hear when it appears
		}
		return (struct route){ROUTE_FOLDER, sysfs_folder(wanted)};
	} else if (wanted || brightness->outputs->backend->kind == BACKEND_DRM) {
		struct panel panel = {name, output_is_built_in(light->output), is_taken, light};
		char *folder = discovery_choose(brightness_discovery(brightness), &panel, &light->why);
		if (folder) {
			return (struct route){ROUTE_FOLDER, folder};
		}
	} else {
		light->why = "a nested or headless run takes only a device that the config names";
	}
	if (config->backlight.helper) {
		light->why = "the output has no device, and the config names a helper";
		return (struct route){ROUTE_HELPER, xstrdup(config->backlight.helper)};
	}
	if (config->software_dimming) {
		light->why = "the output has no device, and the config turns software dimming on";
		return (struct route){ROUTE_SOFTWARE};
	}
	return (struct route){ROUTE_NONE};
}

static void drop_backlight(struct output_brightness *light, bool wait) {
	listener_remove(&light->change);
	listener_remove(&light->outside_change);
	backlight_destroy(light->backlight, wait);
}

bool output_brightness_reroute(struct output_brightness *light) {
	static const char *const kinds[] = {[ROUTE_HELPER] = "helper", [ROUTE_SOFTWARE] = "software"};
	const char *device = NULL;
	struct route route = choose_route(light, &device);
	if (!device) {
		device = route.kind == ROUTE_FOLDER ? strrchr(route.target, '/') + 1 : kinds[route.kind];
	}
	replace_string(&light->device, device);
	struct backlight *old = light->backlight;
	bool replaces =
		!old || old->route.kind != route.kind || !strings_equal(old->route.target, route.target);
	if (replaces) {
		double limit = old ? old->input.limit : 1, dim = old ? old->input.dim : 1;
		drop_backlight(light, false);
		light->backlight = backlight_create(light->brightness->outputs->loop,
			light->brightness->launcher, light->output->wlr_output->name, &route);
		light->backlight->input.limit = limit;
		light->backlight->input.dim = dim;
		light->rerouted = true;
	}
	free(route.target);
	return replaces;
}

static bool add_to_history(struct output_brightness *light, const char *holder) {
	const struct backlight *backlight = light->backlight;
	struct output_brightness_change *last = light->history;
	struct output_brightness_change change = {
		.time = time(NULL),
		.level = (double)backlight->ruling.raw / backlight->input.max,
		.base = (double)arbiter_base(&backlight->input) / backlight->input.max,
		.reason = backlight->ruling.reason,
		.outside = light->outside,
	};
	light->outside = false;
	if (light->history_length && last->level == change.level && last->base == change.base &&
		last->reason == change.reason && strings_equal(last->holder, holder)) {
		return false;
	}
	free(light->history[BRIGHTNESS_HISTORY - 1].holder);
	memmove(light->history + 1, light->history, (BRIGHTNESS_HISTORY - 1) * sizeof(change));
	light->history_length += light->history_length < BRIGHTNESS_HISTORY;
	replace_string(&change.holder, holder);
	*last = change;
	return true;
}

bool output_brightness_note(struct output_brightness *light, const char *holder) {
	const struct backlight *backlight = light->backlight;
	if (!backlight_knows_level(backlight)) {
		return false;
	}
	bool moving = backlight->current != backlight->ruling.raw;
	bool news = add_to_history(light, holder) || light->rerouted || moving != light->was_moving ||
		strcmp(light->last_error.text, backlight->error.text) != 0;
	const char *status = light->sensor ? output_brightness_sensor_status(light) : "";
	news |= strcmp(light->last_sensor_status.text, status) != 0;
	error_set(&light->last_sensor_status, "%s", status);
	light->rerouted = false;
	light->was_moving = moving;
	light->last_error = backlight->error;
	return news;
}

void output_brightness_destroy(struct output_brightness *light, bool wait) {
	drop_backlight(light, wait);
	wl_list_remove(&light->link);
	for (size_t i = 0; i < BRIGHTNESS_HISTORY; i++) {
		free(light->history[i].holder);
	}
	free(light->device);
	free(light);
}

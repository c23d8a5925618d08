#include "compositor/brightness/lamp.h"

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

// The built-in panel, or else the oldest output.
static bool is_main(const struct lamp *lamp) {
	const struct lamp *each;
	wl_list_for_each(each, &lamp->brightness->lamps, link) {
		if (output_is_built_in(each->output)) {
			return each == lamp;
		}
	}
	return lamp->brightness->lamps.next == &lamp->link;
}

static bool is_taken(const char *folder, void *data) {
	const struct lamp *lamp = data, *other;
	wl_list_for_each(other, &lamp->brightness->lamps, link) {
		if (other != lamp && other->backlight &&
			strings_equal(other->backlight->route.target, folder)) {
			return true;
		}
	}
	return false;
}

// `*device` is the name that the config gave, if it gave one.
static struct route choose_route(struct lamp *lamp, const char **device) {
	struct brightness *brightness = lamp->brightness;
	const struct config *config = brightness->config;
	const char *name = lamp->output->wlr_output->name;
	struct output_identity identity = output_identify(lamp->output);
	struct backlight_choice own = config_for_backlight(config, &identity);
	const char *wanted = own.device;
	if (!wanted &&
		(is_main(lamp) || strings_equal(config->backlight.device, "auto") ||
			strings_equal(config->backlight.device, "none"))) {
		wanted = config->backlight.device;
	}
	lamp->why = "the config names it";
	if (own.helper) {
		return (struct route){ROUTE_HELPER, xstrdup(own.helper)};
	}
	if (strings_equal(wanted, "software")) {
		return (struct route){ROUTE_SOFTWARE};
	}
	if (strings_equal(wanted, "none")) {
		lamp->why = "the config says none";
	} else if (wanted && !strings_equal(wanted, "auto")) {
		*device = wanted;
		if (!strchr(wanted, '/')) {
			brightness_discovery(brightness); // to hear when it appears
		}
		return (struct route){ROUTE_FOLDER, sysfs_folder(wanted)};
	} else if (wanted || brightness->outputs->backend->kind == BACKEND_DRM) {
		struct panel panel = {name, output_is_built_in(lamp->output), is_taken, lamp};
		char *folder = discovery_choose(brightness_discovery(brightness), &panel, &lamp->why);
		if (folder) {
			return (struct route){ROUTE_FOLDER, folder};
		}
	} else {
		lamp->why = "a nested or headless run takes only a device that the config names";
	}
	if (config->backlight.helper) {
		lamp->why = "the output has no device, and the config names a helper";
		return (struct route){ROUTE_HELPER, xstrdup(config->backlight.helper)};
	}
	if (config->software_dimming) {
		lamp->why = "the output has no device, and the config turns software dimming on";
		return (struct route){ROUTE_SOFTWARE};
	}
	return (struct route){ROUTE_NONE};
}

static void drop_backlight(struct lamp *lamp, bool wait) {
	listener_remove(&lamp->change);
	listener_remove(&lamp->outside_change);
	backlight_destroy(lamp->backlight, wait);
}

bool lamp_reroute(struct lamp *lamp) {
	static const char *const kinds[] = {[ROUTE_HELPER] = "helper", [ROUTE_SOFTWARE] = "software"};
	const char *device = NULL;
	struct route route = choose_route(lamp, &device);
	if (!device) {
		device = route.kind == ROUTE_FOLDER ? strrchr(route.target, '/') + 1 : kinds[route.kind];
	}
	replace_string(&lamp->device, device);
	struct backlight *old = lamp->backlight;
	bool replaces =
		!old || old->route.kind != route.kind || !strings_equal(old->route.target, route.target);
	if (replaces) {
		double limit = old ? old->input.limit : 1;
		drop_backlight(lamp, false);
		lamp->backlight = backlight_create(lamp->brightness->outputs->loop,
			lamp->brightness->launcher, lamp->output->wlr_output->name, &route);
		lamp->backlight->input.limit = limit;
		lamp->rerouted = true;
	}
	free(route.target);
	return replaces;
}

static bool add_to_history(struct lamp *lamp, const char *holder) {
	const struct backlight *backlight = lamp->backlight;
	struct lamp_change *last = lamp->history;
	struct lamp_change change = {
		.time = time(NULL),
		.level = (double)backlight->ruling.raw / backlight->input.max,
		.base = (double)backlight->input.base / backlight->input.max,
		.reason = backlight->ruling.reason,
		.outside = lamp->outside,
	};
	lamp->outside = false;
	if (lamp->history_length && last->level == change.level && last->base == change.base &&
		last->reason == change.reason && strings_equal(last->holder, holder)) {
		return false;
	}
	free(lamp->history[LAMP_HISTORY - 1].holder);
	memmove(lamp->history + 1, lamp->history, (LAMP_HISTORY - 1) * sizeof(change));
	lamp->history_length += lamp->history_length < LAMP_HISTORY;
	replace_string(&change.holder, holder);
	*last = change;
	return true;
}

bool lamp_note(struct lamp *lamp, const char *holder) {
	const struct backlight *backlight = lamp->backlight;
	if (!backlight_knows_level(backlight)) {
		return false;
	}
	bool moving = backlight->current != backlight->ruling.raw;
	bool news = add_to_history(lamp, holder) || lamp->rerouted || moving != lamp->was_moving ||
		strcmp(lamp->last_error.text, backlight->error.text) != 0;
	lamp->rerouted = false;
	lamp->was_moving = moving;
	lamp->last_error = backlight->error;
	return news;
}

void lamp_destroy(struct lamp *lamp, bool wait) {
	drop_backlight(lamp, wait);
	wl_list_remove(&lamp->link);
	for (size_t i = 0; i < LAMP_HISTORY; i++) {
		free(lamp->history[i].holder);
	}
	free(lamp->device);
	free(lamp);
}

#include "compositor/brightness/brightness.h"

#include "backlight/discovery.h"
#include "backlight/logind.h"
#include "compositor/brightness/bidder.h"
#include "compositor/brightness/lamp.h"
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

static void dim_in_software(struct lamp *lamp) {
	const struct backlight *backlight = lamp->backlight;
	struct pacer *pacer = &lamp->output->pacer;
	double level = (double)backlight->current / backlight->input.max;
	float dimming =
		backlight->route.kind == ROUTE_SOFTWARE ? (float)(1 - pow(level, 1 / DISPLAY_GAMMA)) : 0;
	if (dimming != pacer->composer.list.dimming) {
		pacer->composer.list.dimming = dimming;
		pacer_schedule(pacer);
	}
}

static void rule(struct lamp *lamp, struct bid *bids) {
	struct brightness *brightness = lamp->brightness;
	struct backlight *backlight = lamp->backlight;
	size_t count = 0;
	struct bidder *bidder;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (bidder->lamp == lamp) {
			bids[count++] = bidder->bid;
		}
	}
	backlight->key_ramp = brightness->config->key_ramp * MILLISECOND;
	backlight->override_ramp = brightness->config->override_ramp * MILLISECOND;
	backlight->input.floor = brightness->config->backlight_floor;
	backlight->input.powered = lamp->output->wlr_output->enabled &&
		brightness->outputs->pacing.session_active && !brightness->asleep;
	backlight_rule(backlight, bids, count);
	dim_in_software(lamp);

	const char *holder = NULL;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (bidder->lamp == lamp) {
			bidder->bid = *bids++;
			holder = bidder->bid.status == BID_ACTIVE ? bidder->name : holder;
		}
	}
	if (lamp_note(lamp, holder)) {
		wl_signal_emit_mutable(&brightness->events.change, lamp);
	}
}

void brightness_update(struct brightness *brightness) {
	event_source_clear(&brightness->idle);
	struct bidder *bidder;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		bidder_refresh(bidder);
	}
	struct bid *bids = xcalloc(wl_list_length(&brightness->bidders), sizeof(*bids));
	struct lamp *lamp;
	wl_list_for_each(lamp, &brightness->lamps, link) {
		rule(lamp, bids);
	}
	free(bids);
	wl_list_for_each(bidder, &brightness->bidders, link) {
		bidder_tell(bidder);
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

static void dismiss(struct lamp *lamp, bool until_focused) {
	struct bidder *bidder;
	wl_list_for_each(bidder, &lamp->brightness->bidders, link) {
		if (bidder->lamp == lamp && bidder->bid.asks && bidder->bid.visible) {
			bidder_dismiss(bidder, until_focused);
		}
	}
}

void brightness_reclaim(struct lamp *lamp) {
	dismiss(lamp, true);
}

void brightness_note_focus(struct brightness *brightness, struct wlr_surface *surface) {
	struct bidder *bidder;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (bidder_note_focus(bidder, surface)) {
			brightness_update_soon(brightness);
		}
	}
}

bool brightness_is_settled(const struct brightness *brightness) {
	const struct lamp *lamp;
	wl_list_for_each(lamp, &brightness->lamps, link) {
		if (!backlight_is_settled(lamp->backlight)) {
			return false;
		}
	}
	return !brightness->idle;
}

static void handle_backlight_change(struct wl_listener *listener, void *data) {
	struct lamp *lamp = wl_container_of(listener, lamp, change);
	brightness_update(lamp->brightness);
}

// The panel has moved already, and to put an override back would start a tug of war.
static void handle_outside_change(struct wl_listener *listener, void *data) {
	struct lamp *lamp = wl_container_of(listener, lamp, outside_change);
	lamp->outside = true;
	dismiss(lamp, false);
}

static void reroute(struct brightness *brightness) {
	struct lamp *lamp;
	wl_list_for_each(lamp, &brightness->lamps, link) {
		if (lamp_reroute(lamp)) {
			listener_add(&lamp->change, &lamp->backlight->events.change, handle_backlight_change);
			listener_add(
				&lamp->outside_change, &lamp->backlight->events.outside, handle_outside_change);
		}
	}
	brightness_update_soon(brightness);
}

// udev has word of the device with this name, or with NULL of any.
static void notify(struct brightness *brightness, const char *name) {
	struct lamp *lamp;
	wl_list_for_each(lamp, &brightness->lamps, link) {
		const struct route *route = &lamp->backlight->route;
		if (route->kind == ROUTE_FOLDER &&
			(!name || strcmp(strrchr(route->target, '/') + 1, name) == 0)) {
			backlight_notify(lamp->backlight);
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

void brightness_set_config(struct brightness *brightness, const struct config *config) {
	brightness->config = config;
	reroute(brightness);
}

static void handle_new_object(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, new_object);
	bidder_create(brightness, data);
	brightness_update_soon(brightness);
}

static void handle_output_add(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, output_add);
	struct lamp *lamp = xcalloc(1, sizeof(*lamp));
	lamp->brightness = brightness;
	lamp->output = data;
	wl_list_insert(brightness->lamps.prev, &lamp->link);
	reroute(brightness);
}

static void remove_lamp(struct lamp *lamp, bool wait) {
	struct bidder *bidder;
	wl_list_for_each(bidder, &lamp->brightness->bidders, link) {
		bidder->lamp = bidder->lamp == lamp ? NULL : bidder->lamp;
	}
	lamp_destroy(lamp, wait);
}

static void handle_output_remove(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, output_remove);
	struct lamp *lamp, *next;
	wl_list_for_each_safe(lamp, next, &brightness->lamps, link) {
		if (lamp->output == data) {
			remove_lamp(lamp, false);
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
	bidders_create_by_rule(brightness, &event->output->pacer.composer.list);
	if (!wl_list_empty(&brightness->bidders)) {
		brightness_update_soon(brightness);
	}
}

struct brightness *brightness_create(struct wl_display *display, struct outputs *outputs,
	struct launcher *launcher, const struct config *config) {
	struct brightness *brightness = xcalloc(1, sizeof(*brightness));
	brightness->outputs = outputs;
	brightness->launcher = launcher;
	brightness->config = config;
	wl_list_init(&brightness->lamps);
	wl_list_init(&brightness->bidders);
	wl_signal_init(&brightness->events.change);
	wl_signal_init(&brightness->events.update);
	brightness_manager_init(&brightness->manager, display);
	listener_add(
		&brightness->new_object, &brightness->manager.events.new_object, handle_new_object);
	listener_add(&brightness->output_add, &outputs->events.add, handle_output_add);
	listener_add(&brightness->output_remove, &outputs->events.remove, handle_output_remove);
	listener_add(&brightness->outputs_change, &outputs->events.change, handle_outputs_change);
	listener_add(&brightness->composed, &outputs->events.composed, handle_composed);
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
	struct lamp *lamp, *next;
	wl_list_for_each_safe(lamp, next, &brightness->lamps, link) {
		remove_lamp(lamp, true);
	}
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

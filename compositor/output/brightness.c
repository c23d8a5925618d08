#include "compositor/output/brightness.h"

#include "backlight/level.h"
#include "compositor/composition/content.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_output.h>

// A surface that has, or has had, a brightness object.
struct bidder {
	struct brightness *brightness;
	struct wl_list link;
	struct wlr_surface *surface;
	struct brightness_request request;
	// A dismissal lasts until the request has changed and the surface has been focused again.
	bool awaits_change, awaits_focus;
	struct wl_listener commit, destroy;
};

// The layer by which the surface counts, or NULL.
static const struct layer *bidder_layer(const struct bidder *bidder) {
	const struct content *content = content_from_surface(bidder->surface);
	return content && bidder->surface->mapped ? content_home(content) : NULL;
}

static bool counts_on(const struct bidder *bidder, const struct lamp *lamp) {
	const struct layer *layer = bidder_layer(bidder);
	return layer && layer->list->output == lamp->output->wlr_output;
}

static struct bid make_bid(const struct bidder *bidder, const struct layer *layer) {
	return (struct bid){
		.asks = bidder->request.set,
		.visible = layer && layer->in_view,
		.dismissed = bidder->awaits_change || bidder->awaits_focus,
		.height = layer ? (int)layer->index : 0,
		.level = (double)bidder->request.level / BRIGHTNESS_FULL,
	};
}

static void tell(
	const struct bidder *bidder, enum bid_status status, const struct backlight *backlight) {
	// The protocol's enums are in the same order as the arbiter's.
	struct brightness_outcome outcome = {
		.status = (enum scrim_brightness_v1_status)status,
		.reason = SCRIM_BRIGHTNESS_V1_REASON_OFF,
		.device = SCRIM_BRIGHTNESS_V1_DEVICE_ABSENT,
	};
	if (backlight) {
		outcome.level =
			level_to_raw((double)backlight->ruling.raw / backlight->input.max, BRIGHTNESS_FULL);
		outcome.reason = (enum scrim_brightness_v1_reason)backlight->ruling.reason;
	}
	if (backlight && backlight->device) {
		outcome.device = backlight->error.text[0] ? SCRIM_BRIGHTNESS_V1_DEVICE_FAULTY
												  : SCRIM_BRIGHTNESS_V1_DEVICE_WORKING;
	}
	brightness_send_outcome(bidder->surface, &outcome);
}

static void announce(struct lamp *lamp, const char *holder) {
	const struct backlight *backlight = lamp->backlight;
	bool same_holder =
		holder && lamp->holder ? strcmp(holder, lamp->holder) == 0 : holder == lamp->holder;
	if (same_holder && lamp->announced.raw == backlight->ruling.raw &&
		lamp->announced.reason == backlight->ruling.reason &&
		lamp->announced_base == backlight->input.base &&
		strcmp(lamp->announced_error.text, backlight->error.text) == 0) {
		return;
	}
	replace_string(&lamp->holder, holder);
	lamp->announced = backlight->ruling;
	lamp->announced_base = backlight->input.base;
	lamp->announced_error = backlight->error;
	wl_signal_emit_mutable(&lamp->brightness->events.change, lamp);
}

static void rule(struct lamp *lamp, struct bid *bids) {
	struct brightness *brightness = lamp->brightness;
	struct backlight *backlight = lamp->backlight;
	size_t count = 0;
	struct bidder *bidder;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (counts_on(bidder, lamp)) {
			bids[count++] = make_bid(bidder, bidder_layer(bidder));
		}
	}
	backlight->input.floor = brightness->config->backlight_floor;
	backlight->input.powered =
		lamp->output->wlr_output->enabled && brightness->outputs->pacing.session_active;
	backlight_rule(backlight, bids, count);

	const char *holder = NULL;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (counts_on(bidder, lamp)) {
			holder = bids->status == BID_ACTIVE ? layer_name(bidder_layer(bidder)) : holder;
			tell(bidder, bids++->status, backlight);
		}
	}
	announce(lamp, holder);
}

void brightness_update(struct brightness *brightness) {
	event_source_clear(&brightness->idle);
	struct bid *bids = xcalloc(wl_list_length(&brightness->bidders), sizeof(*bids));
	struct lamp *lamp;
	wl_list_for_each(lamp, &brightness->lamps, link) {
		rule(lamp, bids);
	}
	free(bids);
	struct bidder *bidder;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (!bidder_layer(bidder)) {
			tell(bidder, bidder->request.set ? BID_HIDDEN : BID_UNSET, NULL);
		}
	}
	wl_signal_emit_mutable(&brightness->events.update, NULL);
}

static void handle_idle(void *data) {
	struct brightness *brightness = data;
	brightness->idle = NULL;
	brightness_update(brightness);
}

// For changes that no frame may follow: the host can stop asking for them.
static void update_soon(struct brightness *brightness) {
	if (!brightness->idle) {
		brightness->idle =
			allocated(wl_event_loop_add_idle(brightness->loop, handle_idle, brightness));
	}
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct bidder *bidder = wl_container_of(listener, bidder, commit);
	struct brightness_request request = brightness_get_request(bidder->surface);
	if (request.set != bidder->request.set || request.level != bidder->request.level) {
		bidder->request = request;
		bidder->awaits_change = false;
		update_soon(bidder->brightness);
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct bidder *bidder = wl_container_of(listener, bidder, destroy);
	update_soon(bidder->brightness);
	listener_remove(&bidder->commit);
	listener_remove(&bidder->destroy);
	wl_list_remove(&bidder->link);
	free(bidder);
}

static void handle_new_object(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, new_object);
	struct wlr_surface *surface = data;
	update_soon(brightness);
	if (wl_signal_get(&surface->events.destroy, handle_destroy)) {
		return;
	}
	struct bidder *bidder = xcalloc(1, sizeof(*bidder));
	bidder->brightness = brightness;
	bidder->surface = surface;
	wl_list_insert(&brightness->bidders, &bidder->link);
	listener_add(&bidder->commit, &surface->events.commit, handle_commit);
	listener_add(&bidder->destroy, &surface->events.destroy, handle_destroy);
}

void brightness_reclaim(struct lamp *lamp) {
	struct bidder *bidder;
	wl_list_for_each(bidder, &lamp->brightness->bidders, link) {
		if (bidder->request.set && counts_on(bidder, lamp) && bidder_layer(bidder)->in_view) {
			bidder->awaits_change = bidder->awaits_focus = true;
		}
	}
}

void brightness_note_focus(struct brightness *brightness, struct wlr_surface *surface) {
	struct bidder *bidder;
	wl_list_for_each(bidder, &brightness->bidders, link) {
		if (bidder->awaits_focus && wlr_surface_get_root_surface(bidder->surface) == surface) {
			bidder->awaits_focus = false;
			update_soon(brightness);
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

// The config's device belongs to the first output.
static void assign_devices(struct brightness *brightness) {
	const char *device = brightness->config->backlight_device;
	struct lamp *lamp;
	wl_list_for_each(lamp, &brightness->lamps, link) {
		const char *current = lamp->backlight ? lamp->backlight->device : NULL;
		if (!lamp->backlight ||
			(device && current ? strcmp(device, current) != 0 : device != current)) {
			listener_remove(&lamp->change);
			backlight_destroy(lamp->backlight);
			lamp->backlight = backlight_create(brightness->loop, device);
			listener_add(&lamp->change, &lamp->backlight->events.change, handle_backlight_change);
		}
		device = NULL;
	}
	update_soon(brightness);
}

void brightness_set_config(struct brightness *brightness, const struct config *config) {
	brightness->config = config;
	assign_devices(brightness);
}

static void handle_output_add(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, output_add);
	struct lamp *lamp = xcalloc(1, sizeof(*lamp));
	lamp->brightness = brightness;
	lamp->output = data;
	wl_list_insert(brightness->lamps.prev, &lamp->link);
	assign_devices(brightness);
}

static void handle_output_remove(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, output_remove);
	struct lamp *lamp, *next;
	wl_list_for_each_safe(lamp, next, &brightness->lamps, link) {
		if (lamp->output == data) {
			listener_remove(&lamp->change);
			backlight_destroy(lamp->backlight);
			wl_list_remove(&lamp->link);
			free(lamp->holder);
			free(lamp);
		}
	}
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, outputs_change);
	update_soon(brightness);
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct brightness *brightness = wl_container_of(listener, brightness, composed);
	if (!wl_list_empty(&brightness->bidders)) {
		update_soon(brightness);
	}
}

struct brightness *brightness_create(
	struct wl_display *display, struct outputs *outputs, const struct config *config) {
	struct brightness *brightness = xcalloc(1, sizeof(*brightness));
	brightness->outputs = outputs;
	brightness->config = config;
	brightness->loop = wl_display_get_event_loop(display);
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

void brightness_destroy(struct brightness *brightness) {
	if (!brightness) {
		return;
	}
	listener_remove(&brightness->new_object);
	listener_remove(&brightness->output_add);
	listener_remove(&brightness->output_remove);
	listener_remove(&brightness->outputs_change);
	listener_remove(&brightness->composed);
	event_source_clear(&brightness->idle);
	brightness_manager_finish(&brightness->manager);
	free(brightness);
}

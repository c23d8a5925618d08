#include "compositor/brightness/bidder.h"

#include "backlight/level.h"
#include "compositor/brightness/brightness.h"
#include "compositor/brightness/lamp.h"
#include "compositor/composition/content.h"
#include "compositor/composition/role.h"
#include "compositor/output/output.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>

// The layer by which the surface counts, or NULL.
static const struct layer *home_layer(const struct bidder *bidder) {
	const struct content *content = content_from_surface(bidder->surface);
	return content && bidder->surface->mapped ? content_home(content) : NULL;
}

// A player's main surface is often wholly covered by its own video, which then counts for it.
static const struct layer *layer_in_view(const struct layer *home) {
	if (home->in_view || home->content->surface != home->role->surface) {
		return home->in_view ? home : NULL;
	}
	for (size_t i = 0; i < home->list->count; i++) {
		const struct layer *layer = home->list->stack[i];
		if (layer && layer->role == home->role && layer->content && layer->in_view) {
			return layer;
		}
	}
	return NULL;
}

static void follow_layer(struct bidder *bidder, const struct layer *home) {
	struct lamp *lamp;
	wl_list_for_each(lamp, &bidder->brightness->lamps, link) {
		bidder->lamp = lamp->output->wlr_output == home->list->output ? lamp : bidder->lamp;
	}
	replace_string(&bidder->name, layer_name(home));
	const struct brightness_rule *rule = &home->role->brightness;
	double level = rule->asks && bidder->surface == home->role->surface ? rule->level : -1;
	bidder->awaits_change &= level == bidder->rule_level;
	bidder->rule_level = level;
	bidder->rule = *rule;
}

// A client's own request comes before a rule's level, unless the rule denies it.
void bidder_refresh(struct bidder *bidder) {
	const struct layer *home = home_layer(bidder), *shown = home ? layer_in_view(home) : NULL;
	if (home) {
		follow_layer(bidder, home);
	}
	const struct brightness_rule *rule = &bidder->rule;
	double asked = (double)bidder->request.level / BRIGHTNESS_FULL;
	bidder->by_rule = bidder->rule_level >= 0 && (!bidder->request.set || rule->denies);
	bidder->bid = (struct bid){
		.asks = bidder->request.set || bidder->by_rule,
		.denied = rule->denies && !bidder->by_rule,
		.visible = shown,
		.dismissed = bidder->awaits_change || bidder->awaits_focus,
		.height = shown ? (int)shown->index : 0,
		.level = bidder->by_rule ? bidder->rule_level
								 : clamp_double(asked, rule->lowest, 1 - rule->headroom),
	};
	bidder->bid.status = bidder->bid.asks ? BID_HIDDEN : BID_UNSET;
}

void bidder_tell(const struct bidder *bidder) {
	enum bid_status own = bidder->request.set ? BID_DENIED : BID_UNSET;
	// The protocol's enums are in the same order as the arbiter's.
	struct brightness_outcome outcome = {
		.status = (enum scrim_brightness_v1_status)(bidder->by_rule ? own : bidder->bid.status),
		.reason = SCRIM_BRIGHTNESS_V1_REASON_OFF,
		.device = SCRIM_BRIGHTNESS_V1_DEVICE_ABSENT,
	};
	const struct backlight *backlight =
		bidder->lamp && home_layer(bidder) ? bidder->lamp->backlight : NULL;
	if (backlight) {
		outcome.level =
			level_to_raw((double)backlight->ruling.raw / backlight->input.max, BRIGHTNESS_FULL);
		outcome.reason = (enum scrim_brightness_v1_reason)backlight->ruling.reason;
	}
	if (backlight && backlight->route.kind != ROUTE_NONE) {
		outcome.device = backlight->error.text[0] ? SCRIM_BRIGHTNESS_V1_DEVICE_FAULTY
												  : SCRIM_BRIGHTNESS_V1_DEVICE_WORKING;
	}
	brightness_send_outcome(bidder->surface, &outcome);
}

void bidder_dismiss(struct bidder *bidder, bool until_focused) {
	bidder->awaits_change = true;
	bidder->awaits_focus |= until_focused;
}

bool bidder_note_focus(struct bidder *bidder, const struct wlr_surface *focus) {
	bool awaited = bidder->awaits_focus && wlr_surface_get_root_surface(bidder->surface) == focus;
	bidder->awaits_focus &= !awaited;
	return awaited;
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct bidder *bidder = wl_container_of(listener, bidder, commit);
	struct brightness_request request = brightness_get_request(bidder->surface);
	if (request.set != bidder->request.set || request.level != bidder->request.level) {
		bidder->request = request;
		bidder->awaits_change = false;
		brightness_update_soon(bidder->brightness);
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct bidder *bidder = wl_container_of(listener, bidder, destroy);
	brightness_update_soon(bidder->brightness);
	listener_remove(&bidder->commit);
	listener_remove(&bidder->destroy);
	wl_list_remove(&bidder->link);
	free(bidder->name);
	free(bidder);
}

void bidder_create(struct brightness *brightness, struct wlr_surface *surface) {
	if (wl_signal_get(&surface->events.destroy, handle_destroy)) {
		return;
	}
	struct bidder *bidder = xcalloc(1, sizeof(*bidder));
	bidder->brightness = brightness;
	bidder->surface = surface;
	bidder->rule_level = -1;
	wl_list_insert(brightness->bidders.prev, &bidder->link);
	listener_add(&bidder->commit, &surface->events.commit, handle_commit);
	listener_add(&bidder->destroy, &surface->events.destroy, handle_destroy);
}

void bidders_create_by_rule(struct brightness *brightness, const struct layer_list *list) {
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		if (layer && layer->content && layer->role->brightness.asks) {
			bidder_create(brightness, layer->role->surface);
		}
	}
}

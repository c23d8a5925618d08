// A surface that asks for a backlight level, by the protocol, by a rule or by the user's command.
#include "compositor/brightness/override_surface.h"

#include "backlight/level.h"
#include "compositor/brightness/brightness.h"
#include "compositor/brightness/output_brightness.h"
#include "compositor/composition/scene_attributes.h"
#include "compositor/composition/surface_content.h"
#include "compositor/output/output.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>

// The layer by which the surface counts, or NULL.
static const struct layer *home_layer(const struct override_surface *requester) {
	const struct content *content = content_from_surface(requester->surface);
	return content && requester->surface->mapped ? content_home(content) : NULL;
}

// A player's main surface is often wholly covered by its own video, which then counts for it.
static const struct layer *layer_in_view(const struct layer *home) {
	if (home->in_view || home->content->surface != home->attrs->surface) {
		return home->in_view ? home : NULL;
	}
	for (size_t i = 0; i < home->list->count; i++) {
		const struct layer *layer = home->list->stack[i];
		if (layer && layer->attrs == home->attrs && layer->content && layer->in_view) {
			return layer;
		}
	}
	return NULL;
}

static void follow_layer(struct override_surface *requester, const struct layer *home) {
	struct output_brightness *light;
	wl_list_for_each(light, &requester->brightness->lights, link) {
		requester->light =
			light->output->wlr_output == home->list->output ? light : requester->light;
	}
	replace_string(&requester->name, layer_name(home));
	const struct brightness_rule *rule = &home->attrs->brightness;
	double level = rule->asks && requester->surface == home->attrs->surface ? rule->level : -1;
	requester->awaits_change &= level == requester->rule_level;
	requester->rule_level = level;
	requester->rule = *rule;
}

// The user's level for a window outranks what any surface of that window asks.
static int height_of(const struct override_surface *requester, const struct layer *shown) {
	if (requester->source != SOURCE_USER) {
		return 2 * (int)shown->index;
	}
	size_t top = shown->index;
	for (size_t i = top; i < shown->list->count; i++) {
		top = shown->list->stack[i] && shown->list->stack[i]->attrs == shown->attrs ? i : top;
	}
	return 2 * (int)top + 1;
}

// The user's level comes first, then the client's own request unless a rule denies it, then a
// rule's level.
static double choose_source(struct override_surface *requester) {
	const struct brightness_rule *rule = &requester->rule;
	if (requester->user_level >= 0) {
		requester->source = SOURCE_USER;
		return requester->user_level;
	}
	if (requester->rule_level >= 0 && (!requester->request.set || rule->denies)) {
		requester->source = SOURCE_RULE;
		return requester->rule_level;
	}
	requester->source = SOURCE_CLIENT;
	return clamp_double(
		(double)requester->request.level / BRIGHTNESS_FULL, rule->lowest, 1 - rule->headroom);
}

void override_surface_refresh(struct override_surface *requester) {
	const struct layer *home = home_layer(requester), *shown = home ? layer_in_view(home) : NULL;
	if (home) {
		follow_layer(requester, home);
	}
	double level = choose_source(requester);
	bool by_client = requester->source == SOURCE_CLIENT;
	requester->override = (struct override){
		.asks = requester->request.set || !by_client,
		.denied = requester->rule.denies && by_client,
		.visible = shown,
		.dismissed = requester->awaits_change || requester->awaits_focus,
		.height = shown ? height_of(requester, shown) : 0,
		.level = level,
	};
	requester->override.status = requester->override.asks ? OVERRIDE_HIDDEN : OVERRIDE_UNSET;
}

// What has become of the client's own request.
static enum override_status own_status(const struct override_surface *requester) {
	if (requester->source == SOURCE_CLIENT) {
		return requester->override.status;
	}
	if (!requester->request.set) {
		return OVERRIDE_UNSET;
	}
	if (requester->rule.denies) {
		return OVERRIDE_DENIED;
	}
	return requester->override.status == OVERRIDE_HIDDEN ? OVERRIDE_HIDDEN : OVERRIDE_OUTRANKED;
}

void override_surface_tell(const struct override_surface *requester) {
	// The protocol's enums are in the same order as the arbiter's.
	struct brightness_outcome outcome = {
		.status = (enum scrim_brightness_v1_status)own_status(requester),
		.reason = SCRIM_BRIGHTNESS_V1_REASON_OFF,
		.device = SCRIM_BRIGHTNESS_V1_DEVICE_ABSENT,
	};
	const struct backlight *backlight =
		requester->light && home_layer(requester) ? requester->light->backlight : NULL;
	if (backlight) {
		outcome.level =
			level_to_raw((double)backlight->ruling.raw / backlight->input.max, BRIGHTNESS_FULL);
		outcome.reason = (enum scrim_brightness_v1_reason)level_reason_v1(backlight->ruling.reason);
	}
	if (backlight && backlight->route.kind != ROUTE_NONE) {
		outcome.device = backlight->error.text[0] ? SCRIM_BRIGHTNESS_V1_DEVICE_FAULTY
												  : SCRIM_BRIGHTNESS_V1_DEVICE_WORKING;
	}
	brightness_send_outcome(requester->surface, &outcome);
}

void override_surface_set_user_level(struct override_surface *requester, double level) {
	requester->user_level = level;
	if (level >= 0) {
		requester->awaits_change = requester->awaits_focus = false;
	}
}

void override_surface_dismiss(struct override_surface *requester, bool until_focused) {
	requester->user_level = -1;
	requester->awaits_change = true;
	requester->awaits_focus |= until_focused;
}

bool override_surface_note_focus(
	struct override_surface *requester, const struct wlr_surface *focus) {
	bool awaited =
		requester->awaits_focus && wlr_surface_get_root_surface(requester->surface) == focus;
	requester->awaits_focus &= !awaited;
	return awaited;
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct override_surface *requester = wl_container_of(listener, requester, commit);
	struct brightness_request request = brightness_get_request(requester->surface);
	if (request.set != requester->request.set || request.level != requester->request.level) {
		requester->request = request;
		requester->awaits_change = false;
		brightness_update_soon(requester->brightness);
	}
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct override_surface *requester = wl_container_of(listener, requester, destroy);
	brightness_update_soon(requester->brightness);
	listener_remove(&requester->commit);
	listener_remove(&requester->destroy);
	wl_list_remove(&requester->link);
	free(requester->name);
	free(requester);
}

struct override_surface *override_surface_get(
	struct brightness *brightness, struct wlr_surface *surface) {
	struct wl_listener *known = wl_signal_get(&surface->events.destroy, handle_destroy);
	struct override_surface *requester;
	if (known) {
		return wl_container_of(known, requester, destroy);
	}
	requester = xcalloc(1, sizeof(*requester));
	requester->brightness = brightness;
	requester->surface = surface;
	requester->rule_level = requester->user_level = -1;
	wl_list_insert(brightness->requesters.prev, &requester->link);
	listener_add(&requester->commit, &surface->events.commit, handle_commit);
	listener_add(&requester->destroy, &surface->events.destroy, handle_destroy);
	return requester;
}

void override_surfaces_create_by_rule(
	struct brightness *brightness, const struct layer_list *list) {
	for (size_t i = 0; i < list->count; i++) {
		const struct layer *layer = list->stack[i];
		if (layer && layer->content && layer->attrs->brightness.asks) {
			override_surface_get(brightness, layer->attrs->surface);
		}
	}
}

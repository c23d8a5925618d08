// A surface that asks for a backlight level, by the protocol, by a rule or by the user's command.
#pragma once

#include "backlight/arbiter.h"
#include "compositor/composition/scene_attributes.h"
#include "protocols/brightness.h"

struct brightness;
struct output_brightness;
struct layer_list;

enum override_source {
	SOURCE_CLIENT,
	SOURCE_RULE,
	SOURCE_USER,
};

struct override_surface {
	struct wl_list link; // struct brightness.requesters
	struct output_brightness *light; // where it counts or last counted; may be NULL
	char *name; // a client's text; NULL until it has been on an output
	struct override override; // its status is the last ruling's
	enum override_source source;

	// private
	struct brightness *brightness;
	struct wlr_surface *surface;
	struct brightness_request request;
	struct brightness_rule rule;
	double rule_level, user_level; // below 0 for none
	// A dismissal lasts until the request has changed and the surface has been focused again.
	bool awaits_change, awaits_focus;
	struct wl_listener commit, destroy;
};

// Makes one if the surface has none. It lives as long as the surface.
struct override_surface *override_surface_get(
	struct brightness *brightness, struct wlr_surface *surface);
// For each surface in the list that a rule gives a level.
void override_surfaces_create_by_rule(struct brightness *brightness, const struct layer_list *list);

// Below 0 for none.
void override_surface_set_user_level(struct override_surface *requester, double level);

// Works out `light`, `name` and `override` from the scene.
void override_surface_refresh(struct override_surface *requester);
// Sends the client the outcome.
void override_surface_tell(const struct override_surface *requester);

void override_surface_dismiss(struct override_surface *requester, bool until_focused);
// True if that may end a dismissal.
bool override_surface_note_focus(
	struct override_surface *requester, const struct wlr_surface *focus);

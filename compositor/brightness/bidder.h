// A surface that asks for a backlight level, by the protocol or by a rule.
#pragma once

#include "backlight/arbiter.h"
#include "compositor/composition/role.h"
#include "protocols/brightness.h"

struct brightness;
struct lamp;
struct layer_list;

struct bidder {
	struct wl_list link; // struct brightness.bidders
	struct lamp *lamp; // where it counts or last counted; may be NULL
	char *name; // a client's text; NULL until it has been on an output
	struct bid bid; // its status is the last ruling's
	bool by_rule;

	// private
	struct brightness *brightness;
	struct wlr_surface *surface;
	struct brightness_request request;
	struct brightness_rule rule;
	double rule_level; // below 0 for none
	// A dismissal lasts until the request has changed and the surface has been focused again.
	bool awaits_change, awaits_focus;
	struct wl_listener commit, destroy;
};

// Does nothing if the surface has one. It lives as long as the surface.
void bidder_create(struct brightness *brightness, struct wlr_surface *surface);
// For each surface in the list that a rule gives a level.
void bidders_create_by_rule(struct brightness *brightness, const struct layer_list *list);

// Works out `lamp`, `name` and `bid` from the scene.
void bidder_refresh(struct bidder *bidder);
// Sends the client the outcome.
void bidder_tell(const struct bidder *bidder);

void bidder_dismiss(struct bidder *bidder, bool until_focused);
// True if that may end a dismissal.
bool bidder_note_focus(struct bidder *bidder, const struct wlr_surface *focus);

// Joins surfaces, outputs and backlights: it gathers each output's bids, has the backlight rule on
// them, and tells the clients.
#pragma once

#include "backlight/backlight.h"
#include "protocols/brightness.h"

struct config;
struct output;
struct outputs;

// One output's.
struct lamp {
	struct wl_list link; // struct brightness.lamps
	struct output *output;
	struct backlight *backlight;
	char *holder; // the name of the surface whose override is in force, or NULL

	// private
	struct brightness *brightness;
	struct ruling announced;
	int announced_base;
	struct error announced_error;
	struct wl_listener change;
};

struct brightness {
	struct wl_list lamps;

	struct {
		struct wl_signal change; // struct lamp; something that `brightness get` shows
		struct wl_signal update; // a device may have settled
	} events;

	// private
	struct outputs *outputs;
	const struct config *config;
	struct brightness_manager manager;
	struct wl_list bidders;
	struct wl_event_loop *loop;
	struct wl_event_source *idle;
	struct wl_listener new_object, output_add, output_remove, outputs_change, composed;
};

struct brightness *brightness_create(
	struct wl_display *display, struct outputs *outputs, const struct config *config);
// The clients and outputs must have gone.
void brightness_destroy(struct brightness *brightness);
void brightness_set_config(struct brightness *brightness, const struct config *config);

// Call after changing a backlight's base or limit.
void brightness_update(struct brightness *brightness);

// Dismisses the overrides that are in view on the lamp's output.
void brightness_reclaim(struct lamp *lamp);
void brightness_note_focus(struct brightness *brightness, struct wlr_surface *surface);

bool brightness_is_settled(const struct brightness *brightness);

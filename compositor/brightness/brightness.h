// Joins surfaces, outputs and backlights: it gathers each output's overrides, has the backlight
// rule on them, and tells the clients.
#pragma once

#include "protocols/brightness.h"

struct config;
struct output_brightness;
struct launcher;
struct outputs;

struct brightness {
	struct wl_list lights; // struct output_brightness.link; one for each output
	struct wl_list requesters; // struct override_surface.link
	struct outputs *outputs;
	struct launcher *launcher;
	const struct config *config;

	struct {
		struct wl_signal change; // struct output_brightness; something that `brightness get` shows
		struct wl_signal update; // a device may have settled
	} events;

	// private
	struct brightness_manager manager;
	struct discovery *discovery;
	struct sleep_watch *sleep_watch;
	struct light_sensor *sensor; // only while automatic brightness is on
	bool asleep;
	struct wl_event_source *idle;
	struct wl_listener new_object, output_add, output_remove, outputs_change, composed;
	struct wl_listener devices, level;
};

struct brightness *brightness_create(struct wl_display *display, struct outputs *outputs,
	struct launcher *launcher, const struct config *config);
// Puts every base back, waiting up to a second for each device.
void brightness_close(struct brightness *brightness);
// It must be closed, and the clients must have gone.
void brightness_destroy(struct brightness *brightness);
void brightness_set_config(struct brightness *brightness, const struct config *config);

// Call after changing a backlight's base or limit.
void brightness_update(struct brightness *brightness);
// The same, once the event loop is idle.
void brightness_update_soon(struct brightness *brightness);

// Dismisses the overrides that are in view on that output.
void brightness_reclaim(struct output_brightness *light);
// Ends any dimming.
void brightness_note_input(struct brightness *brightness);
void brightness_note_focus(struct brightness *brightness, struct wlr_surface *surface);

bool brightness_is_settled(const struct brightness *brightness);

// Starts listening to udev and logind, which a run with no real device has no need of.
struct discovery *brightness_discovery(struct brightness *brightness);

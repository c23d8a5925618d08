// One output's brightness as people see it: its device, who holds it, and how it came to be so.
#pragma once

#include "backlight/backlight.h"
#include "backlight/light_sensor.h"

#include <time.h>

#define BRIGHTNESS_HISTORY 10

struct config;
struct discovery;
struct output;

struct output_brightness_change {
	time_t time;
	double level, base;
	enum level_reason reason;
	bool outside; // another program or the firmware made it
	char *holder;
};

struct output_brightness {
	struct wl_list link; // struct brightness.lights
	struct brightness *brightness;
	struct output *output;
	struct backlight *backlight;
	char *device; // its name for people; NULL for none
	const char *why; // that device
	const struct light_sensor_state *sensor; // NULL unless its brightness is automatic
	struct output_brightness_change history[BRIGHTNESS_HISTORY]; // the present state first
	size_t history_length;
	bool outside; // the change to come
	struct wl_listener change, outside_change;

	// private
	bool was_moving;
	struct error last_error, last_sensor_status;
	bool rerouted;
};

// True for the built-in panel, or else the oldest output.
bool output_brightness_is_main(const struct output_brightness *light);

// How the sensor is doing, for people. NULL unless the brightness is automatic.
const char *output_brightness_sensor_status(const struct output_brightness *light);

// Takes up the route that the config and the devices present now call for. True if that replaced
// the backlight, whose listeners are then to be added again.
bool output_brightness_reroute(struct output_brightness *light);

// Notes the backlight's latest ruling. True if there is anything new to tell.
bool output_brightness_note(struct output_brightness *light, const char *holder);

// Puts the base back, and with `wait` sees that through.
void output_brightness_destroy(struct output_brightness *light, bool wait);

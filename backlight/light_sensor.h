// The ambient light sensor, through iio-sensor-proxy. Nothing here blocks.
#pragma once

#include "backlight/ambient.h"
#include "util/error.h"

struct wl_event_loop;

struct light_sensor_state {
	bool reads;
	struct light_reading reading; // if it reads
	struct error why_not; // if it does not
};

// `changed` is called from the event loop when the state has changed.
struct light_sensor *light_sensor_create(
	struct wl_event_loop *loop, void (*changed)(void *data), void *data);
void light_sensor_destroy(struct light_sensor *sensor);

// The service polls the hardware only while someone has a claim on it.
void light_sensor_claim(struct light_sensor *sensor, bool claim);

const struct light_sensor_state *light_sensor_state(const struct light_sensor *sensor);

// Takes the place of light_sensor.c in a build without logind's D-Bus library.
#include "backlight/light_sensor.h"

struct light_sensor *light_sensor_create(
	struct wl_event_loop *loop, void (*changed)(void *data), void *data) {
	return NULL;
}

void light_sensor_destroy(struct light_sensor *sensor) {
}

void light_sensor_claim(struct light_sensor *sensor, bool claim) {
}

const struct light_sensor_state *light_sensor_state(const struct light_sensor *sensor) {
	static const struct light_sensor_state state = {
		.why_not.text = "no sensor: this Scrim was built without D-Bus"};
	return &state;
}

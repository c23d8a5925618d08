#include "compositor/composition/planes.h"

#include "compositor/display/display.h"
#include "util/alloc.h"

#include <wlr/types/wlr_output_layer.h>

// NULL, which means everything, unless the plane goes on showing the same thing.
static const pixman_region32_t *plane_damage(
	const struct planes *planes, const struct offer *offer, int index) {
	const struct plane *plane = &offer->planes[index];
	return index < planes->lit && plane_layout_equal(&planes->shown[index], &plane->layout)
		? plane->damage
		: NULL;
}

static void fill_state(struct planes *planes, struct wlr_output *output, const struct offer *offer,
	struct wlr_output_state *state, struct wlr_output_layer_state layers[static MAX_PLANES]) {
	wlr_output_state_set_buffer(state, offer->planes[0].buffer);
	size_t count = 0;
	for (int i = 1; i < MAX_PLANES && (i < offer->count || planes->overlays[i]); i++) {
		if (!planes->overlays[i]) {
			planes->overlays[i] = allocated(wlr_output_layer_create(output));
			planes->shown[i] = (struct plane_layout){0};
		}
		// An overlay that is off keeps its old boxes. The nested backend passes on only changes to
		// them, and would lose any made while there is no buffer.
		const struct plane_layout *layout =
			i < offer->count ? &offer->planes[i].layout : &planes->shown[i];
		layers[count++] = (struct wlr_output_layer_state){
			.layer = planes->overlays[i],
			.buffer = i < offer->count ? offer->planes[i].buffer : NULL,
			.src_box = layout->source,
			.dst_box = layout->box,
		};
	}
	if (count > 0) {
		wlr_output_state_set_layers(state, layers, count);
	}
}

bool planes_test(struct planes *planes, struct display *display, struct offer *offer) {
	struct wlr_output_layer_state layers[MAX_PLANES] = {0};
	struct wlr_output_state state;
	wlr_output_state_init(&state);
	fill_state(planes, display->output, offer, &state, layers);
	bool ok = display_test(display, &state);
	for (int i = 0; i < offer->count; i++) {
		offer->planes[i].accepted = ok && (i == 0 || layers[i - 1].accepted);
	}
	wlr_output_state_finish(&state);
	return ok;
}

bool planes_commit(struct planes *planes, struct display *display, const struct offer *offer,
	struct wlr_output_state *state) {
	struct wlr_output_layer_state layers[MAX_PLANES] = {0};
	fill_state(planes, display->output, offer, state, layers);
	if (plane_damage(planes, offer, 0)) {
		wlr_output_state_set_damage(state, offer->planes[0].damage);
	}
	for (int i = 1; i < offer->count; i++) {
		layers[i - 1].damage = plane_damage(planes, offer, i);
	}
	bool ok = display_commit(display, state);
	for (int i = 0; ok && i < offer->count; i++) {
		planes->shown[i] = offer->planes[i].layout;
	}
	planes->lit = ok ? offer->count : 0;
	return ok;
}

void planes_release(struct planes *planes) {
	for (int i = 1; i < MAX_PLANES; i++) {
		wlr_output_layer_destroy(planes->overlays[i]);
	}
	*planes = (struct planes){0};
}

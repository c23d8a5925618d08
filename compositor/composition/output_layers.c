// The last stage of a frame: tests and commits planes, as wlr_output_state layers.
#include "compositor/composition/output_layers.h"

#include "compositor/display/display_controller.h"
#include "util/alloc.h"

#include <wlr/types/wlr_output_layer.h>

// NULL, which means everything, unless the plane goes on showing the same thing.
static const pixman_region32_t *plane_damage(
	const struct output_layers *planes, const struct plane_config *config, int index) {
	const struct plane *plane = &config->planes[index];
	return index < planes->lit && plane_layout_equal(&planes->shown[index], &plane->layout)
		? plane->damage
		: NULL;
}

static void fill_state(struct output_layers *planes, struct wlr_output *output,
	const struct plane_config *config, struct wlr_output_state *state,
	struct wlr_output_layer_state layers[static MAX_PLANES]) {
	wlr_output_state_set_buffer(state, config->planes[0].buffer);
	size_t count = 0;
	for (int i = 1; i < MAX_PLANES && (i < config->count || planes->overlays[i]); i++) {
		if (!planes->overlays[i]) {
			planes->overlays[i] = allocated(wlr_output_layer_create(output));
			planes->overlays[i]->data = &planes->styles[i];
			planes->shown[i] = (struct plane_layout){0};
		}
		// An overlay that is off keeps its old boxes. The nested backend passes on only changes to
		// them, and would lose any made while there is no buffer.
		const struct plane_layout *layout =
			i < config->count ? &config->planes[i].layout : &planes->shown[i];
		planes->styles[i] = layout->style;
		layers[count++] = (struct wlr_output_layer_state){
			.layer = planes->overlays[i],
			.buffer = i < config->count ? config->planes[i].buffer : NULL,
			.src_box = layout->source,
			.dst_box = layout->box,
		};
	}
	if (count > 0) {
		wlr_output_state_set_layers(state, layers, count);
	}
}

bool output_layers_test(
	struct output_layers *planes, struct display *display, struct plane_config *config) {
	struct wlr_output_layer_state layers[MAX_PLANES] = {0};
	struct wlr_output_state state;
	wlr_output_state_init(&state);
	fill_state(planes, display->output, config, &state, layers);
	bool ok = display_test(display, &state);
	for (int i = 0; i < config->count; i++) {
		config->planes[i].accepted = ok && (i == 0 || layers[i - 1].accepted);
	}
	wlr_output_state_finish(&state);
	return ok;
}

bool output_layers_commit(struct output_layers *planes, struct display *display,
	const struct plane_config *config, struct wlr_output_state *state) {
	struct wlr_output_layer_state layers[MAX_PLANES] = {0};
	fill_state(planes, display->output, config, state, layers);
	if (plane_damage(planes, config, 0)) {
		wlr_output_state_set_damage(state, config->planes[0].damage);
	}
	for (int i = 1; i < config->count; i++) {
		layers[i - 1].damage = plane_damage(planes, config, i);
	}
	bool ok = display_commit(display, state);
	for (int i = 0; ok && i < config->count; i++) {
		planes->shown[i] = config->planes[i].layout;
	}
	planes->lit = ok ? config->count : 0;
	return ok;
}

void output_layers_release(struct output_layers *planes) {
	for (int i = 1; i < MAX_PLANES; i++) {
		wlr_output_layer_destroy(planes->overlays[i]);
	}
	*planes = (struct output_layers){0};
}

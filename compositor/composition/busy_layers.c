// Finds the layers that redraw often enough to be worth a hole, or a copy for a plane.
#include "compositor/composition/busy_layers.h"

#include "compositor/composition/layer_list.h"
#include "compositor/composition/surface_content.h"
#include "util/clock.h"
#include "util/region.h"

#include <math.h>
#include <wlr/types/wlr_compositor.h>

// A busy layer stays so down to this share of the threshold.
#define HYSTERESIS 0.4
// The share of the damage that may be new in each frame, to begin repeating and to go on.
#define NEW_TO_BEGIN 0.2
#define NEW_TO_STAY 0.4

// The sums are in areas of the layer. They fade with a time constant of a second, and so are rates.
struct activity {
	double redrawn;
	double missed; // redrawn in the frame before, and not again
	int64_t at;
	struct wlr_box last; // bounds the last damage, in buffer pixels
	int width, height; // of the buffer
	bool busy, repeats;
};

void busy_layers_init(struct busy_layers *busy) {
	*busy = (struct busy_layers){.threshold = -1, .layers.entry_size = sizeof(struct activity)};
}

void busy_layers_finish(struct busy_layers *busy) {
	layer_table_finish(&busy->layers);
}

static double fading(const struct busy_layers *busy, const struct activity *activity) {
	return exp((double)(activity->at - busy->now) / SECOND);
}

static void note_damage(struct busy_layers *busy, const struct layer *layer) {
	struct activity *activity = layer_table_get(&busy->layers, layer);
	const struct wlr_surface_state *state = &layer->content->surface->current;
	// While a window is resized, its plane would need new buffers and a test in every frame.
	if (activity->width != state->buffer_width || activity->height != state->buffer_height) {
		*activity = (struct activity){.width = state->buffer_width, .height = state->buffer_height};
	}
	double fade = fading(busy, activity);
	struct wlr_box bounds = region_extents(&layer->buffer_damage);
	struct wlr_box again = box_clip(activity->last, bounds);
	activity->missed = activity->missed * fade +
		(double)(box_area(&activity->last) - box_area(&again)) / activity->width / activity->height;
	activity->redrawn = activity->redrawn * fade +
		(double)region_area(&layer->damage) / (double)box_area(&layer->draw.box);
	activity->last = bounds;
	activity->at = busy->now;
	activity->busy = activity->redrawn >= busy->threshold * (activity->busy ? HYSTERESIS : 1);
	activity->repeats =
		activity->missed <= activity->redrawn * (activity->repeats ? NEW_TO_STAY : NEW_TO_BEGIN);
}

void busy_layers_update(struct busy_layers *busy, const struct layer_list *list, int64_t now) {
	busy->now = now;
	for (size_t i = list->span.first; busy->threshold >= 0 && i < list->span.end; i++) {
		const struct layer *layer = list->stack[i];
		if (layer->content && pixman_region32_not_empty(&layer->damage)) {
			note_damage(busy, layer);
		}
	}
}

// One that redraws at the lowest rate that keeps it busy fades by less than a redraw in between.
bool busy_layers_has(const struct busy_layers *busy, const struct layer *layer) {
	if (busy->threshold <= 0) {
		return busy->threshold == 0 && layer->content;
	}
	const struct activity *activity = layer_table_find(&busy->layers, layer);
	double lowest = busy->threshold * HYSTERESIS;
	return activity && activity->busy &&
		activity->redrawn * fading(busy, activity) >= fmax(lowest - 1, lowest / 2);
}

bool busy_layers_repeats(const struct busy_layers *busy, const struct layer *layer) {
	const struct activity *activity = layer_table_find(&busy->layers, layer);
	return activity && activity->repeats;
}

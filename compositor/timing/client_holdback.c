// Holds back the frame callback of a client that draws fast.
#include "compositor/timing/client_holdback.h"

#include "compositor/composition/composer.h"
#include "util/clock.h"

#include <wlr/types/wlr_buffer.h>
#include <wlr/types/wlr_output.h>

// In frames.
#define PROMPT_AFTER 20
#define SPACED_AFTER 4

static bool is_alone(const struct holdback *holdback, const struct composer *composer) {
	const struct layer *layer = single_surface_layer(&composer->single, &composer->list);
	return layer && layer->id == holdback->id;
}

static bool is_prompt(const struct holdback *holdback, const struct composer *composer) {
	return is_alone(holdback, composer) && holdback->prompt >= PROMPT_AFTER;
}

void holdback_note_commit(struct holdback *holdback, const struct composer *composer,
	int64_t patience, struct wlr_buffer *replaced) {
	bool prompt = !holdback->held && clock_now() - holdback->released_at < patience;
	holdback->prompt = prompt ? holdback->prompt + (holdback->prompt < PROMPT_AFTER) : 0;
	holdback->spaced = composer->list.output->frame_pending
		? 0
		: holdback->spaced + (holdback->spaced < SPACED_AFTER);
	if (replaced && !holdback->unreleased && is_prompt(holdback, composer)) {
		holdback->unreleased = wlr_buffer_lock(replaced);
	}
}

// The same goes for a single client that draws less often than the output can show.
bool holdback_completes_frame(const struct holdback *holdback, const struct composer *composer) {
	return is_prompt(holdback, composer) ||
		(is_alone(holdback, composer) && holdback->spaced >= SPACED_AFTER);
}

void holdback_note_frame(struct holdback *holdback, struct composer *composer, int64_t now) {
	const struct layer *layer = single_surface_layer(&composer->single, &composer->list);
	holdback->held = is_prompt(holdback, composer);
	if (!is_alone(holdback, composer)) {
		holdback->id = layer ? layer->id : 0;
		holdback->prompt = holdback->spaced = 0;
	}
	holdback->index = composer->list.span.first;
	holdback->released_at = now;
	if (!holdback->held) {
		composer_release_clients(composer, composer->list.span);
	}
}

void holdback_release(struct holdback *holdback, struct composer *composer) {
	if (holdback->held) {
		holdback_release_buffer(holdback);
		holdback->held = false;
		holdback->released_at = clock_now();
		composer_release_clients(
			composer, (struct layer_span){holdback->index, holdback->index + 1});
	}
}

void holdback_release_buffer(struct holdback *holdback) {
	wlr_buffer_unlock(holdback->unreleased);
	holdback->unreleased = NULL;
}

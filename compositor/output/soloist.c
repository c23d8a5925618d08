#include "compositor/output/soloist.h"

#include "compositor/composition/composer.h"
#include "util/clock.h"

#include <wlr/types/wlr_buffer.h>
#include <wlr/types/wlr_output.h>

// In frames.
#define PROMPT_AFTER 20
#define SPACED_AFTER 4

static bool is_alone(const struct soloist *soloist, const struct composer *composer) {
	const struct layer *layer = single_surface_layer(&composer->single, &composer->list);
	return layer && layer->id == soloist->id;
}

static bool is_prompt(const struct soloist *soloist, const struct composer *composer) {
	return is_alone(soloist, composer) && soloist->prompt >= PROMPT_AFTER;
}

void soloist_note_commit(struct soloist *soloist, const struct composer *composer, int64_t patience,
	struct wlr_buffer *replaced) {
	bool prompt = !soloist->held && clock_now() - soloist->released_at < patience;
	soloist->prompt = prompt ? soloist->prompt + (soloist->prompt < PROMPT_AFTER) : 0;
	soloist->spaced = composer->list.output->frame_pending
		? 0
		: soloist->spaced + (soloist->spaced < SPACED_AFTER);
	if (replaced && !soloist->unreleased && is_prompt(soloist, composer)) {
		soloist->unreleased = wlr_buffer_lock(replaced);
	}
}

// The same goes for a single client that draws less often than the output can show.
bool soloist_completes_frame(const struct soloist *soloist, const struct composer *composer) {
	return is_prompt(soloist, composer) ||
		(is_alone(soloist, composer) && soloist->spaced >= SPACED_AFTER);
}

void soloist_note_frame(struct soloist *soloist, struct composer *composer, int64_t now) {
	const struct layer *layer = single_surface_layer(&composer->single, &composer->list);
	soloist->held = is_prompt(soloist, composer);
	if (!is_alone(soloist, composer)) {
		soloist->id = layer ? layer->id : 0;
		soloist->prompt = soloist->spaced = 0;
	}
	soloist->index = composer->list.span.first;
	soloist->released_at = now;
	if (!soloist->held) {
		composer_release_clients(composer, composer->list.span);
	}
}

void soloist_release(struct soloist *soloist, struct composer *composer) {
	if (soloist->held) {
		soloist_release_buffer(soloist);
		soloist->held = false;
		soloist->released_at = clock_now();
		composer_release_clients(composer, (struct layer_span){soloist->index, soloist->index + 1});
	}
}

void soloist_release_buffer(struct soloist *soloist) {
	wlr_buffer_unlock(soloist->unreleased);
	soloist->unreleased = NULL;
}

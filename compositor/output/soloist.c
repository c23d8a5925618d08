#include "compositor/output/soloist.h"

#include "compositor/composition/composer.h"
#include "util/clock.h"

#include <wlr/types/wlr_buffer.h>
#include <wlr/types/wlr_output.h>

// In frames.
#define PROMPT_AFTER 20
#define SPACED_AFTER 4

static bool is_alone(const struct soloist *soloist, const struct layer_list *list) {
	return list->lone && list->lone->id == soloist->id;
}

static bool is_prompt(const struct soloist *soloist, const struct layer_list *list) {
	return is_alone(soloist, list) && soloist->prompt >= PROMPT_AFTER;
}

void soloist_note_commit(struct soloist *soloist, const struct layer_list *list, int64_t patience,
	struct wlr_buffer *replaced) {
	bool prompt = !soloist->held && clock_now() - soloist->released_at < patience;
	soloist->prompt = prompt ? soloist->prompt + (soloist->prompt < PROMPT_AFTER) : 0;
	soloist->spaced =
		list->output->frame_pending ? 0 : soloist->spaced + (soloist->spaced < SPACED_AFTER);
	if (replaced && !soloist->unreleased && is_prompt(soloist, list)) {
		soloist->unreleased = wlr_buffer_lock(replaced);
	}
}

// The same goes for a lone client that draws less often than the output can show.
bool soloist_completes_frame(const struct soloist *soloist, const struct layer_list *list) {
	return is_prompt(soloist, list) || (is_alone(soloist, list) && soloist->spaced >= SPACED_AFTER);
}

void soloist_note_frame(struct soloist *soloist, struct composer *composer, int64_t now) {
	const struct layer *lone = composer->list.lone;
	soloist->held = is_prompt(soloist, &composer->list);
	if (!is_alone(soloist, &composer->list)) {
		soloist->id = lone ? lone->id : 0;
		soloist->prompt = soloist->spaced = 0;
	}
	soloist->index = lone ? lone->index : 0;
	soloist->released_at = now;
	if (!soloist->held) {
		composer_release_clients(composer, lone);
	}
}

void soloist_release(struct soloist *soloist, struct composer *composer) {
	if (soloist->held) {
		soloist_release_buffer(soloist);
		soloist->held = false;
		soloist->released_at = clock_now();
		composer_release_clients(composer, composer->list.stack[soloist->index]);
	}
}

void soloist_release_buffer(struct soloist *soloist) {
	wlr_buffer_unlock(soloist->unreleased);
	soloist->unreleased = NULL;
}

// Sends presentation-time feedback.
#include "compositor/composition/presentation_time.h"

#include "util/alloc.h"
#include "util/listener.h"

#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_presentation_time.h>

struct waiting {
	struct wlr_presentation_feedback *feedback;
	uint32_t commit_seq;
	bool zero_copy;
};

static void handle_present(struct wl_listener *listener, void *data) {
	struct presentation *presentation = wl_container_of(listener, presentation, present);
	const struct wlr_output_event_present *event = data;
	struct waiting *waiting, *kept = presentation->waiting.data;
	size_t count = 0;
	wl_array_for_each(waiting, &presentation->waiting) {
		if ((int32_t)(waiting->commit_seq - event->commit_seq) > 0) {
			kept[count++] = *waiting;
			continue;
		}
		if (waiting->commit_seq == event->commit_seq && event->presented) {
			struct wlr_presentation_event presented;
			wlr_presentation_event_from_output(&presented, event);
			presented.flags &= waiting->zero_copy ? ~0U : ~(uint32_t)WLR_OUTPUT_PRESENT_ZERO_COPY;
			wlr_presentation_feedback_send_presented(waiting->feedback, &presented);
		}
		wlr_presentation_feedback_destroy(waiting->feedback); // "discarded", if nothing was sent
	}
	presentation->waiting.size = count * sizeof(*waiting);
}

void presentation_init(struct presentation *presentation, struct wlr_output *output) {
	presentation->output = output;
	wl_array_init(&presentation->waiting);
	listener_add(&presentation->present, &output->events.present, handle_present);
}

void presentation_finish(struct presentation *presentation) {
	listener_remove(&presentation->present);
	struct waiting *waiting;
	wl_array_for_each(waiting, &presentation->waiting) {
		wlr_presentation_feedback_destroy(waiting->feedback);
	}
	wl_array_release(&presentation->waiting);
}

void presentation_add(
	struct presentation *presentation, struct wlr_surface *surface, bool zero_copy) {
	struct wlr_presentation_feedback *feedback = wlr_presentation_surface_sampled(surface);
	if (feedback) {
		struct waiting *waiting = allocated(wl_array_add(&presentation->waiting, sizeof(*waiting)));
		*waiting = (struct waiting){feedback, presentation->output->commit_seq, zero_copy};
	}
}

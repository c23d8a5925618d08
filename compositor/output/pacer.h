// Decides when an output composes. Once the picture has settled it holds no timer.
#pragma once

#include "compositor/composition/composer.h"
#include "compositor/output/blanket.h"
#include "compositor/output/deadline.h"
#include "compositor/output/pacing.h"
#include "compositor/output/soloist.h"
#include "util/alarm.h"

struct pacer {
	struct composer composer;
	int x, y; // of the output in the scene
	uint64_t shown_mark; // `pacing.mark` as of the frame that is on the screen
	int failures; // to present, in a row

	struct {
		// The scene has been read. The data is a bool: whether that led to a frame. The list still
		// says what changed.
		struct wl_signal composed;
		struct wl_signal vblank; // the last frame has reached the screen
	} events;

	// private
	struct wlr_output *output;
	const struct pacing *pacing;
	bool dirty; // the scene may have changed
	uint64_t mark; // when it last composed
	bool forced; // present even if it has not
	struct blanket blanket;
	int64_t presented_at;
	int64_t wake_at;
	struct deadline deadline;
	int64_t aimed_at; // the vblank that the last or next frame is meant for; 0 for none
	struct soloist soloist;
	struct alarm latch; // set while waiting to compose
	struct wl_event_source *idle, *timer;
	struct wl_listener frame, needs_frame, damage, present;
};

void pacer_init(struct pacer *pacer, struct wlr_output *output, const struct pacing *pacing);
void pacer_finish(struct pacer *pacer);

// Asks for the scene to be read. Nothing is presented if it looks the same.
void pacer_schedule(struct pacer *pacer);
// The same, for a surface's commit. `content` may be NULL.
void pacer_note_commit(struct pacer *pacer, const struct content *content);
// Asks for a frame, even if the scene looks the same. A flattened screen stays so.
void pacer_redo(struct pacer *pacer);
// The same, and planes get a new chance.
void pacer_force(struct pacer *pacer);

// If overlays are lit, presents an all-client frame now, blocking if need be. Then releases them.
void pacer_flatten(struct pacer *pacer);

// Presents an all-client frame now, waiting for any flip that is pending.
void pacer_present_now(struct pacer *pacer);

// Whether the output has composed what the scene held when `pacing.mark` became `mark`, or never
// will.
bool pacer_has_caught_up(const struct pacer *pacer, uint64_t mark);
// The same, and it has reached the screen. A frame must have been asked for after the mark.
bool pacer_has_shown(const struct pacer *pacer, uint64_t mark);

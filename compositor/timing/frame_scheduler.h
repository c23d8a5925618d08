// Decides when an output composes. Once the picture has settled it holds no timer.
#pragma once

#include "compositor/composition/composer.h"
#include "compositor/timing/client_holdback.h"
#include "compositor/timing/gpu_clock.h"
#include "compositor/timing/plane_inhibit.h"
#include "compositor/timing/render_deadline.h"
#include "compositor/timing/timing_state.h"
#include "util/alarm.h"

struct frame_scheduler {
	struct composer composer;
	int x, y; // of the output in the scene
	uint64_t shown_mark; // `timing.mark` as of the frame that is on the screen
	int failures; // to present, in a row

	struct {
		// The scene has been read. The data is a bool: whether that led to a frame. The list still
		// says what changed.
		struct wl_signal composed;
		struct wl_signal vblank; // the last frame has reached the screen
	} events;

	// private
	struct wlr_output *output;
	const struct timing_state *timing;
	bool dirty; // the scene may have changed
	uint64_t mark; // when it last composed
	bool forced; // present even if it has not
	struct plane_inhibit inhibit;
	int64_t presented_at;
	int64_t wake_at;
	struct deadline deadline;
	struct gpu_clock gpu_clock;
	int64_t aimed_at; // the vblank that the last or next frame is meant for; 0 for none
	struct holdback holdback;
	struct alarm latch; // set while waiting to compose
	struct wl_event_source *idle, *timer;
	struct wl_listener frame, needs_frame, damage, present;
};

void scheduler_init(struct frame_scheduler *scheduler, struct wlr_output *output,
	const struct timing_state *timing);
void scheduler_finish(struct frame_scheduler *scheduler);

// Asks for the scene to be read. Nothing is presented if it looks the same.
void scheduler_schedule(struct frame_scheduler *scheduler);
// The same, for a surface's commit. `content` may be NULL.
void scheduler_note_commit(struct frame_scheduler *scheduler, const struct content *content);
// Asks for a frame, even if the scene looks the same. A flattened screen stays so.
void scheduler_redo(struct frame_scheduler *scheduler);
// The same, and a flattened screen goes back to planes.
void scheduler_force(struct frame_scheduler *scheduler);

// If overlays are lit, presents an all-client frame now, blocking if need be. Then releases them.
void scheduler_flatten(struct frame_scheduler *scheduler);

// Presents an all-client frame now, waiting for any flip that is pending.
void scheduler_present_now(struct frame_scheduler *scheduler);

// Whether the output has composed what the scene held when `timing.mark` became `mark`, or never
// will.
bool scheduler_has_caught_up(const struct frame_scheduler *scheduler, uint64_t mark);
// The same, and it has reached the screen. A frame must have been asked for after the mark.
bool scheduler_has_shown(const struct frame_scheduler *scheduler, uint64_t mark);

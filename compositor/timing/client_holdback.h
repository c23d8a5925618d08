// Holds back the frame callback of a client that draws fast.
//
// While one quick client is all that changes on an output, there is nothing to wait for once it has
// committed. It is told to draw at the vblank and composed at once, which saves a wake-up a frame.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct composer;
struct wlr_buffer;

struct holdback {
	uint64_t id; // of the layer that alone caused the last frames
	size_t index;
	int prompt; // frames in a row for which it drew promptly
	int spaced; // frames in a row whose commit found the output idle
	int64_t released_at;
	bool held; // until the vblank
	// Its old buffer goes back together with its frame callback, to wake it only once.
	struct wlr_buffer *unreleased;
};

// For the first commit since the last frame. It is prompt if it came within `patience` of the frame
// callback. `replaced` is the buffer that it replaced, or NULL.
void holdback_note_commit(struct holdback *holdback, const struct composer *composer,
	int64_t patience, struct wlr_buffer *replaced);
// Whether no further commit is to be expected for this frame.
bool holdback_completes_frame(const struct holdback *holdback, const struct composer *composer);
// After a frame is presented: tells its clients to draw again, or holds the client back.
void holdback_note_frame(struct holdback *holdback, struct composer *composer, int64_t now);
// Tells a client that is held back to draw again.
void holdback_release(struct holdback *holdback, struct composer *composer);
void holdback_release_buffer(struct holdback *holdback);

// Works out how late before a vblank a frame may be begun.
#include "compositor/timing/render_deadline.h"

#include "util/clock.h"

// After this long the phase of the vblanks can no longer be trusted.
#define PHASE_LIFETIME SECOND
// A miss doubles the margin, and this many punctual frames take a quarter off it. That settles
// below one miss in a thousand frames.
#define RELAX_AFTER 600
// A wait shorter than this is not worth a wake-up.
#define SHORTEST_WAIT (MILLISECOND / 4)

void deadline_init(struct deadline *deadline, int64_t margin) {
	*deadline = (struct deadline){.margin = margin, .least_margin = margin};
}

void deadline_note_frame(struct deadline *deadline, int64_t duration) {
	deadline->durations[deadline->frames++ % DEADLINE_FRAMES] = duration;
}

void deadline_note_gpu(struct deadline *deadline, int64_t duration, int64_t margin) {
	deadline->gpu_durations[deadline->gpu_frames++ % DEADLINE_GPU_FRAMES] = duration;
	deadline->margin += margin - deadline->least_margin;
	deadline->least_margin = margin;
}

void deadline_note_vblank(struct deadline *deadline, int64_t when, int64_t period, bool missed) {
	deadline->vblank = when;
	deadline->period = period;
	if (missed) {
		deadline->margin *= deadline->margin < period ? 2 : 1;
		deadline->punctual = 0;
	} else if (++deadline->punctual == RELAX_AFTER) {
		int64_t less = deadline->margin * 3 / 4;
		deadline->margin = less > deadline->least_margin ? less : deadline->least_margin;
		deadline->punctual = 0;
	}
}

static int64_t longest_frame(const struct deadline *deadline) {
	int64_t longest = 0;
	for (int i = 0; i < DEADLINE_FRAMES; i++) {
		longest = deadline->durations[i] > longest ? deadline->durations[i] : longest;
	}
	for (int i = 0; i < DEADLINE_GPU_FRAMES; i++) {
		longest = deadline->gpu_durations[i] > longest ? deadline->gpu_durations[i] : longest;
	}
	return longest;
}

static int64_t vblank_after(const struct deadline *deadline, int64_t time) {
	int64_t since = time - deadline->vblank;
	if (!deadline->period || since > PHASE_LIFETIME) {
		return 0;
	}
	return deadline->vblank + (since > 0 ? since / deadline->period + 1 : 1) * deadline->period;
}

int64_t deadline_soonest(const struct deadline *deadline, int64_t now) {
	return vblank_after(deadline, now + longest_frame(deadline) + deadline->least_margin);
}

int64_t deadline_start(const struct deadline *deadline, int64_t now, int64_t *aim) {
	int64_t longest = longest_frame(deadline), lead = longest + deadline->margin,
			period = deadline->period;
	*aim = lead < period ? vblank_after(deadline, now) : 0;
	if (!*aim) {
		return now;
	}
	// A frame that would come late anyway must not take the next vblank from newer content.
	if (now + longest + deadline->margin / 2 > *aim) {
		*aim += period;
	}
	return *aim - lead > now + SHORTEST_WAIT ? *aim - lead : now;
}

#include "compositor/timing/render_deadline.h"

#include "tests/unit/unit.h"
#include "util/clock.h"

#define PERIOD (16 * MILLISECOND)

static struct deadline after_one_frame(void) {
	struct deadline deadline;
	deadline_init(&deadline, MILLISECOND);
	deadline_note_frame(&deadline, 2 * MILLISECOND);
	deadline_note_vblank(&deadline, SECOND, PERIOD, false);
	return deadline;
}

static void a_frame_begins_as_late_as_recent_ones_allow(void **state) {
	struct deadline deadline = after_one_frame();
	// In milliseconds after the vblank: now, the start, and the vblank aimed at.
	const int64_t cases[][3] = {{1, 13, 16}, {13, 13, 16}, {15, 29, 32}, {50, 61, 64}};
	for (int i = 0; i < 4; i++) {
		int64_t aim = 0,
				start = deadline_start(&deadline, SECOND + cases[i][0] * MILLISECOND, &aim);
		assert_int_equal(start, SECOND + cases[i][1] * MILLISECOND);
		assert_int_equal(aim, SECOND + cases[i][2] * MILLISECOND);
	}
}

static void it_begins_at_once_when_it_cannot_tell_or_has_no_time(void **state) {
	struct deadline deadline = after_one_frame();
	int64_t aim = 0;
	assert_int_equal(deadline_start(&deadline, 3 * SECOND, &aim), 3 * SECOND);
	deadline_note_frame(&deadline, PERIOD);
	assert_int_equal(deadline_start(&deadline, SECOND + 1, &aim), SECOND + 1);
	assert_int_equal(aim, 0);
}

static void the_gpus_time_takes_the_place_of_a_guess(void **state) {
	struct deadline deadline = after_one_frame();
	int64_t aim = 0;
	deadline_note_gpu(&deadline, 7 * MILLISECOND, MILLISECOND / 2);
	assert_int_equal(deadline_start(&deadline, SECOND + 1, &aim), SECOND + 17 * MILLISECOND / 2);
	for (int i = 0; i < DEADLINE_FRAMES; i++) {
		deadline_note_frame(&deadline, MILLISECOND); // as when the cursor alone moves
	}
	assert_int_equal(deadline_start(&deadline, SECOND + 1, &aim), SECOND + 17 * MILLISECOND / 2);
	for (int i = 0; i < DEADLINE_GPU_FRAMES; i++) {
		deadline_note_gpu(&deadline, 0, MILLISECOND / 2);
	}
	assert_int_equal(deadline_start(&deadline, SECOND + 1, &aim), SECOND + 29 * MILLISECOND / 2);
}

static void hidden_work_causes_under_one_miss_in_a_thousand(void **state) {
	struct deadline deadline = after_one_frame();
	int missed = 0, frames = 100000;
	int64_t now = SECOND + 1, leads = 0;
	for (int i = 0; i < frames; i++) {
		// The frame takes 2 ms that we see, and 3 ms more on a GPU.
		int64_t aim = 0, start = deadline_start(&deadline, now, &aim);
		bool late = start + 5 * MILLISECOND > aim;
		missed += late;
		leads += aim - start;
		now = aim + late * PERIOD + 1;
		deadline_note_vblank(&deadline, now - 1, PERIOD, late);
	}
	assert_in_range(missed, 1, frames / 1000);
	assert_in_range(leads / frames, 5 * MILLISECOND, 7 * MILLISECOND);
}

UNIT_MAIN(cmocka_unit_test(the_gpus_time_takes_the_place_of_a_guess),
	cmocka_unit_test(a_frame_begins_as_late_as_recent_ones_allow),
	cmocka_unit_test(it_begins_at_once_when_it_cannot_tell_or_has_no_time),
	cmocka_unit_test(hidden_work_causes_under_one_miss_in_a_thousand))

#include "renderer/pixman/rows.h"

#include "tests/unit/unit.h"

#include <pixman.h>
#include <stdlib.h>
#include <string.h>

#define SIDE 320
#define BYTES (sizeof(uint32_t) * SIDE * SIDE)

static uint32_t *noise(uint64_t *seed) {
	uint32_t *pixels = test_malloc(BYTES);
	for (int i = 0; i < SIDE * SIDE; i++) {
		pixels[i] = (uint32_t)random_int(seed, 0, 0xffff) << 16 | random_int(seed, 0, 0xffff);
	}
	return pixels;
}

static void with_pixman(
	pixman_op_t op, pixman_format_code_t format, struct rows source, const struct row_job *job) {
	pixman_image_t *from =
		pixman_image_create_bits(format, job->width, job->height, source.first, 4 * SIDE);
	pixman_image_t *to = pixman_image_create_bits(
		PIXMAN_a8r8g8b8, job->width, job->height, job->target.first, 4 * SIDE);
	pixman_image_composite32(op, from, NULL, to, 0, 0, 0, 0, 0, 0, job->width, job->height);
	pixman_image_unref(from);
	pixman_image_unref(to);
}

static void run_both(int kind, struct row_job job, uint32_t *expected) {
	const struct row_kernels *kernels = row_kernels_find();
	void (*const each[])(const struct row_job *) = {
		kernels->copy, kernels->blend, kernels->blend_over, kernels->blend_over};
	job.beneath.first = kind == 3 ? NULL : job.beneath.first;
	each[kind](&job);
	job.target.first = expected;
	if (kind == 3) {
		pixman_fill(expected, SIDE, 32, 0, 0, job.width, job.height, job.color);
	} else if (kind != 1) {
		with_pixman(PIXMAN_OP_SRC, PIXMAN_x8r8g8b8, kind ? job.beneath : job.source, &job);
	}
	if (kind) {
		with_pixman(PIXMAN_OP_OVER, PIXMAN_a8r8g8b8, job.source, &job);
	}
}

// The noise is not premultiplied, so this covers saturation too.
static void the_kernels_equal_pixman(void **state) {
#if defined(__x86_64__)
	assert_int_equal(row_kernels_find() != NULL, __builtin_cpu_supports("avx2") != 0);
#endif
	uint64_t seed = 1;
	uint32_t *source = noise(&seed), *beneath = noise(&seed), *target = noise(&seed),
			 *expected = noise(&seed);
	for (int round = 0; row_kernels_find() && round < 400; round++) {
		memcpy(target, source, BYTES);
		memcpy(expected, source, BYTES);
		int offset = random_int(&seed, 0, 15), least = round % 3 ? 1 : 280,
			most = round % 3 ? 30 : 300;
		struct row_job job = {{target + offset, SIDE}, {source + random_int(&seed, 0, 15), SIDE},
			{beneath + random_int(&seed, 0, 15), SIDE}, 0xff000000 | random_int(&seed, 0, 0xffffff),
			random_int(&seed, least, most), random_int(&seed, least, most), true};
		run_both(round % 4, job, expected + offset);
		assert_int_equal(memcmp(target, expected, BYTES), 0);
	}
	test_free(source);
	test_free(beneath);
	test_free(target);
	test_free(expected);
}

UNIT_MAIN(cmocka_unit_test(the_kernels_equal_pixman))

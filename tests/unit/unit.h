#pragma once

// clang-format off
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#undef fail // cmocka has one of its own
#include <cmocka.h>
// clang-format on

// Runs every test, or the one that the first argument names.
#define UNIT_MAIN(...)                                                                             \
	int main(int argc, char **argv) {                                                              \
		const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
		cmocka_set_test_filter(argc > 1 ? argv[1] : NULL);                                         \
		return cmocka_run_group_tests(tests, NULL, NULL);                                          \
	}

// A seeded generator (SplitMix64), so that a failure can be repeated.
static inline int random_int(uint64_t *state, int low, int high) {
	uint64_t value = *state += 0x9e3779b97f4a7c15;
	value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
	value = (value ^ value >> 27) * 0x94d049bb133111eb;
	return low + (int)((value ^ value >> 31) % (uint64_t)(high - low + 1));
}

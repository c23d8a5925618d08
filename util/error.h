// A message for a person, filled in by the function that failed.
#pragma once

#include <stdbool.h>

struct error {
	char text[512];
};

__attribute__((format(printf, 2, 3))) void error_set(struct error *error, const char *format, ...);

// Sets the message and gives false, for `return fail(error, ...)`.
#define fail(error, ...) (error_set(error, __VA_ARGS__), false)

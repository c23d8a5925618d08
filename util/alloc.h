// Small allocations abort when they fail, so callers need no check. Anything whose size a client
// chooses (pixels, messages) uses plain malloc and handles NULL.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

// Returns `pointer`, or aborts if it is NULL. For libraries that fail only when out of memory.
__attribute__((returns_nonnull)) void *allocated(void *pointer);

__attribute__((returns_nonnull)) void *xcalloc(size_t count, size_t size);
__attribute__((returns_nonnull)) void *xreallocarray(void *array, size_t count, size_t size);
__attribute__((returns_nonnull)) char *xstrdup(const char *text);
__attribute__((returns_nonnull, format(printf, 1, 0))) char *xvformat(
	const char *format, va_list args);
__attribute__((returns_nonnull, format(printf, 1, 2))) char *xformat(const char *format, ...);

// Frees `*slot` and stores a copy of `text`, which may be NULL.
void replace_string(char **slot, const char *text);

// Either may be NULL.
bool strings_equal(const char *a, const char *b);

// In bytes; 0 if the C library does not say.
size_t heap_in_use(void);

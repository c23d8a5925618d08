// Small allocations abort when they fail, so callers need no check.
#include "util/alloc.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *allocated(void *pointer) {
	if (!pointer) {
		fputs("out of memory\n", stderr);
		abort();
	}
	return pointer;
}

void *xcalloc(size_t count, size_t size) {
	return allocated(calloc(count ? count : 1, size));
}

void *xreallocarray(void *array, size_t count, size_t size) {
	return allocated(reallocarray(array, count ? count : 1, size));
}

char *xstrdup(const char *text) {
	return allocated(strdup(text));
}

char *xvformat(const char *format, va_list args) {
	char *text = NULL;
	return allocated(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *xformat(const char *format, ...) {
	va_list args;
	va_start(args, format);
	char *text = xvformat(format, args);
	va_end(args);
	return text;
}

void replace_string(char **slot, const char *text) {
	char *copy = text ? xstrdup(text) : NULL;
	free(*slot);
	*slot = copy;
}

bool strings_equal(const char *a, const char *b) {
	return a && b ? strcmp(a, b) == 0 : a == b;
}

size_t heap_in_use(void) {
#if defined(__SANITIZE_ADDRESS__)
	extern size_t __sanitizer_get_current_allocated_bytes(void);
	return __sanitizer_get_current_allocated_bytes();
#elif defined(__GLIBC__)
	struct mallinfo2 info = mallinfo2();
	return info.uordblks + info.hblkhd;
#else
	return 0;
#endif
}

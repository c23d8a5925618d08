// A message for a person, filled in by the function that failed.
#include "util/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, const char *format, ...) {
	struct error next; // the arguments may quote the old text
	va_list args;
	va_start(args, format);
	vsnprintf(next.text, sizeof(next.text), format, args);
	va_end(args);
	*error = next;
}

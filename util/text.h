// Checks UTF-8, and escapes text that is not safe to print.
#pragma once

#include <stddef.h>

// A copy that is safe to show on a terminal: control characters, and bytes that are not UTF-8,
// become \xNN. The caller frees it.
char *text_escape(const char *text);

// The length of the UTF-8 sequence that `text` begins with, or 0 if it is not a valid one.
size_t utf8_length(const char *text);

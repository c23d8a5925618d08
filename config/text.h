// The forms in which people save and type a config, brought to one.
#pragma once

#include "util/error.h"

#include <stddef.h>

// UTF-8 or UTF-16 with a byte-order mark becomes bytes with no mark and with \n for each line end.
// The caller frees them. NULL if the UTF-16 is broken.
char *text_decode(const char *bytes, size_t *length);

// Takes a trailing comment and surrounding quotes off a value, in place. A command for the shell
// keeps what the shell could mean. NULL if the value is ambiguous or not UTF-8.
char *text_clean_value(char *value, bool is_command, struct error *error);

char *text_trim(char *text);
// How many bytes of space `text` begins with. Web pages and some keyboards give no-break ones.
size_t text_space_at(const char *text);

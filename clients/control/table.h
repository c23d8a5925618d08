// JSON values as cells of a table. Clients' text comes out escaped.
#pragma once

#include <yyjson.h>

// Plainly. The caller frees it.
char *value_text(yyjson_val *value);
// As people read it; `key` says whether a number is a level or a time. The caller frees it.
char *cell_text(const char *key, yyjson_val *value);
// The same for a member of `row`, or the heading for a NULL row.
char *cell_of(yyjson_val *row, const char *key);

// `rows` is an array of objects. `keys` ends with NULL.
void print_table(const char *indent, yyjson_val *rows, const char *const *keys);
// One member on each line.
void print_members(const char *indent, yyjson_val *object, const char *const *keys);

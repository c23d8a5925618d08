// Prints results on standard output. Clients' text never comes out as control characters.
#pragma once

#include <yyjson.h>

void print_json(yyjson_val *value);
void print_for_people(const char *command, yyjson_val *result);

// A value as it stands in a table. The caller frees it.
char *value_text(yyjson_val *value);

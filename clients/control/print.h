// Prints results on standard output. Clients' text never comes out as control characters.
#pragma once

#include <yyjson.h>

void print_json(yyjson_val *value);
void print_for_people(const char *command, yyjson_val *result);

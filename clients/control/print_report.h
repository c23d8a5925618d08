// Prints `scrimctl report` for people.
#pragma once

#include <yyjson.h>

// The answer to `report`, as one text to paste into a bug report.
void print_report(yyjson_val *result);

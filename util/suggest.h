// Finds what a misspelt name was meant to be.
#pragma once

#include "util/error.h"

#include <stddef.h>

struct suggestion {
	const char *typed;
	const char *best; // NULL until a candidate is close enough
	size_t distance;
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate);

// Adds "; did you mean ...?" if there is a candidate.
void suggestion_append(const struct suggestion *suggestion, struct error *error);

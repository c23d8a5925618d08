// Finds what a misspelt name was meant to be.
#include "util/suggest.h"

#include "util/number.h"

#include <ctype.h>
#include <string.h>

#define LONGEST 63

// Levenshtein distance, without regard to case.
static size_t distance_between(const char *a, const char *b) {
	int row[LONGEST + 1];
	int length = (int)strnlen(b, LONGEST);
	for (int j = 0; j <= length; j++) {
		row[j] = j;
	}
	for (int i = 0; i < LONGEST && a[i]; i++) {
		int diagonal = row[0]++;
		for (int j = 1; j <= length; j++) {
			int changed =
				diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
			diagonal = row[j];
			row[j] = min_int(changed, min_int(row[j], row[j - 1]) + 1);
		}
	}
	return row[length];
}

void suggestion_consider(struct suggestion *suggestion, const char *candidate) {
	size_t distance = distance_between(suggestion->typed, candidate);
	if (distance <= 1 + strlen(candidate) / 4 &&
		(!suggestion->best || distance < suggestion->distance)) {
		suggestion->best = candidate;
		suggestion->distance = distance;
	}
}

void suggestion_append(const struct suggestion *suggestion, struct error *error) {
	if (suggestion->best) {
		error_set(error, "%s; did you mean '%s'?", error->text, suggestion->best);
	}
}

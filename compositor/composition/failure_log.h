// The last things that displays refused or failed to do, kept for bug reports.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define JOURNAL_LENGTH 16

struct journal {
	struct journal_entry {
		char output[32], what[256], why[96];
		int64_t time; // of the last, in seconds since 1970
		uint64_t count;
	} entries[JOURNAL_LENGTH]; // oldest first
	size_t length;
};

// Refusals are common, and must not push out the rare failures.
struct journals {
	struct journal refusals, failures;
};

// One that repeats an entry takes its place, and is counted. `why` may be NULL.
void journal_add(struct journal *journal, const char *output, const char *what, const char *why);

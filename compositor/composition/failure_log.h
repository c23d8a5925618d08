// The last things that displays refused or failed to do, kept for bug reports.
#pragma once

#include <stddef.h>
#include <stdint.h>

#define FAILURE_LOG_LENGTH 16

struct failure_log {
	struct failure_log_entry {
		char output[32], what[256], why[96];
		int64_t time; // of the last, in seconds since 1970
		uint64_t count;
	} entries[FAILURE_LOG_LENGTH]; // oldest first
	size_t length;
};

// Refusals are common, and must not push out the rare failures.
struct failure_logs {
	struct failure_log refusals, failures;
};

// One that repeats an entry takes its place, and is counted. `why` may be NULL.
void failure_log_add(
	struct failure_log *failure_log, const char *output, const char *what, const char *why);

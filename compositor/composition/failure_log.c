// The last things that displays refused or failed to do, kept for bug reports.
#include "compositor/composition/failure_log.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static void remove_entry(struct failure_log *failure_log, size_t index) {
	struct failure_log_entry *entry = &failure_log->entries[index];
	memmove(entry, entry + 1, (--failure_log->length - index) * sizeof(*entry));
}

void failure_log_add(
	struct failure_log *failure_log, const char *output, const char *what, const char *why) {
	struct failure_log_entry added = {.time = time(NULL), .count = 1};
	snprintf(added.output, sizeof(added.output), "%s", output);
	snprintf(added.what, sizeof(added.what), "%s", what);
	snprintf(added.why, sizeof(added.why), "%s", why ? why : "the display does not say");
	for (size_t i = 0; i < failure_log->length; i++) {
		const struct failure_log_entry *entry = &failure_log->entries[i];
		if (strcmp(entry->output, added.output) == 0 && strcmp(entry->what, added.what) == 0 &&
			strcmp(entry->why, added.why) == 0) {
			added.count += entry->count;
			remove_entry(failure_log, i);
			break;
		}
	}
	if (failure_log->length == FAILURE_LOG_LENGTH) {
		remove_entry(failure_log, 0);
	}
	failure_log->entries[failure_log->length++] = added;
}

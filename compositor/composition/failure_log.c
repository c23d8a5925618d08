// The last things that displays refused or failed to do, kept for bug reports.
#include "compositor/composition/failure_log.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static void remove_entry(struct journal *journal, size_t index) {
	struct journal_entry *entry = &journal->entries[index];
	memmove(entry, entry + 1, (--journal->length - index) * sizeof(*entry));
}

void journal_add(struct journal *journal, const char *output, const char *what, const char *why) {
	struct journal_entry added = {.time = time(NULL), .count = 1};
	snprintf(added.output, sizeof(added.output), "%s", output);
	snprintf(added.what, sizeof(added.what), "%s", what);
	snprintf(added.why, sizeof(added.why), "%s", why ? why : "the display does not say");
	for (size_t i = 0; i < journal->length; i++) {
		const struct journal_entry *entry = &journal->entries[i];
		if (strcmp(entry->output, added.output) == 0 && strcmp(entry->what, added.what) == 0 &&
			strcmp(entry->why, added.why) == 0) {
			added.count += entry->count;
			remove_entry(journal, i);
			break;
		}
	}
	if (journal->length == JOURNAL_LENGTH) {
		remove_entry(journal, 0);
	}
	journal->entries[journal->length++] = added;
}

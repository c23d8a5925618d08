// Our messages, wlroots' and libwayland's, on standard error.
#include "util/log.h"

#include "util/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/util/log.h>

const char *const log_level_names[] = {"silent", "error", "info", "debug", NULL};

// Messages quote clients' text, which must not reach a terminal as control sequences.
__attribute__((format(printf, 2, 0))) static void write_message(
	enum wlr_log_importance level, const char *format, va_list args) {
	// Many panels and most virtual monitors have no EDID, and work.
	if (level == WLR_ERROR && strstr(format, "Failed to parse EDID")) {
		level = WLR_INFO;
	}
	if (level > wlr_log_get_verbosity()) {
		return;
	}
	char message[1024];
	vsnprintf(message, sizeof(message), format, args);
	// Where in the source it was raised matters only when debugging.
	const char *place_end =
		message[0] == '[' && wlr_log_get_verbosity() < WLR_DEBUG ? strstr(message, "] ") : NULL;
	char *safe = text_escape(place_end ? place_end + 2 : message);
	fprintf(stderr, "scrim: %s%s\n", level == WLR_ERROR ? "error: " : "", safe);
	free(safe);
}

void log_set_level(int level) {
	wlr_log_init(level, write_message);
}

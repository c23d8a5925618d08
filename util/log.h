// Our messages, wlroots' and libwayland's, on standard error.
#pragma once

// In the order of enum wlr_log_importance.
extern const char *const log_level_names[];

void log_set_level(int level);

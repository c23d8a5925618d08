// Reads the lines of [bindings].
#pragma once

#include "config/config.h"

// Binds `keys`, such as "Mod+Shift+q", in place of any earlier binding. "none" only removes it.
bool bindings_set(
	struct config *config, const char *keys, const char *command, struct error *error);
// Our name for a modifier that other programs call `typed`, or else that itself.
const char *bindings_modifier_name(const char *typed);

void bindings_free(struct config *config);

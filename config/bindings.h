#pragma once

#include "config/config.h"

// Binds `keys`, such as "Mod+Shift+q", in place of any earlier binding. "none" only removes it.
bool bindings_set(
	struct config *config, const char *keys, const char *command, struct error *error);
void bindings_free(struct config *config);

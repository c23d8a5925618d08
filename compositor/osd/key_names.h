// Bindings, as the user should read them.
#pragma once

#include <stdbool.h>

struct binding;
struct config;

// Such as "Super+Shift+E". The caller frees it.
char *key_names_of(const struct binding *binding, const struct config *config, bool nested);

// Those of the last binding to that command, or NULL.
char *key_names_for(const char *command, const struct config *config, bool nested);

// False if another binding takes the same keys, once Mod is known.
bool key_is_in_force(const struct binding *binding, const struct config *config, bool nested);

// A line of text across the top of the first screen, for an error that the user must see.
#pragma once

struct shell;

// With NULL it goes.
void banner_set(struct shell *shell, const char *text);

// Follows the screens and the config.
void banner_update(struct shell *shell);

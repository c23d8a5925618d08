// Puts an output's settings to its backend.
#pragma once

#include <stdbool.h>

struct output;
struct output_config;

// Lights the output with these settings, or turns it off. If that fails the output is as before.
bool modeset_commit(struct output *output, const struct output_config *settings, bool on);

// Whether the display would take the settings. Overlays go off for a frame.
bool modeset_test(struct output *output, const struct output_config *settings);

bool modeset_is_lit(const struct output *output);

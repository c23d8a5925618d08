// The events that a surface has had, as lines for `expect event` to read.
#pragma once

#include "clients/scrim-client/surface.h"

// Adds a line to what `expect event` reads.
__attribute__((format(printf, 2, 3))) void surface_log(
	struct surface *surface, const char *format, ...);
// Forgets the oldest `count` lines.
void surface_forget_events(struct surface *surface, size_t count);

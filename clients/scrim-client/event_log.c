// The events that a surface has had, as lines for `expect event` to read.
#include "clients/scrim-client/event_log.h"

#include "util/alloc.h"
#include <stdlib.h>
#include <string.h>

#define MAX_EVENTS 4096

void surface_forget_events(struct surface *surface, size_t count) {
	char **events = (char **)surface->events.data;
	for (size_t i = 0; i < count; i++) {
		free(events[i]);
	}
	if (count) {
		surface->events.size -= count * sizeof(*events);
		memmove((void *)events, (void *)(events + count), surface->events.size);
	}
}

void surface_log(struct surface *surface, const char *format, ...) {
	if (surface->events.size == MAX_EVENTS * sizeof(char *)) {
		surface_forget_events(surface, MAX_EVENTS / 2);
	}
	va_list args;
	va_start(args, format);
	*(char **)allocated(wl_array_add(&surface->events, sizeof(char *))) = xvformat(format, args);
	va_end(args);
}

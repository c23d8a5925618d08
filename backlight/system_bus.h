// A connection to the system's D-Bus that runs in the event loop and never blocks.
#pragma once

#include <stdbool.h>

struct wl_event_loop;

struct system_bus {
	struct sd_bus *bus;
	struct wl_event_source *source; // NULL once the connection is lost
	void (*lost)(struct system_bus *bus);
};

// It must be closed even if this fails.
bool system_bus_open(
	struct system_bus *bus, struct wl_event_loop *loop, void (*lost)(struct system_bus *bus));
void system_bus_close(struct system_bus *bus);

// Call after sending a message from outside a handler.
void system_bus_flush(struct system_bus *bus);

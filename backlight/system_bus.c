// A connection to the system's D-Bus that runs in the event loop and never blocks.
#include "backlight/system_bus.h"

#include "util/listener.h"

#include <poll.h>
#include <systemd/sd-bus.h>

static int handle_bus(int fd, uint32_t mask, void *data) {
	struct system_bus *bus = data;
	int result = 1;
	while (result > 0) {
		result = sd_bus_process(bus->bus, NULL);
	}
	int events = result < 0 ? result : sd_bus_get_events(bus->bus);
	if (events < 0) {
		event_source_clear(&bus->source);
		bus->lost(bus);
	} else {
		wl_event_source_fd_update(
			bus->source, WL_EVENT_READABLE | (events & POLLOUT ? WL_EVENT_WRITABLE : 0));
	}
	return 0;
}

bool system_bus_open(
	struct system_bus *bus, struct wl_event_loop *loop, void (*lost)(struct system_bus *bus)) {
	*bus = (struct system_bus){.lost = lost};
	if (sd_bus_open_system(&bus->bus) >= 0) {
		bus->source = wl_event_loop_add_fd(
			loop, sd_bus_get_fd(bus->bus), WL_EVENT_READABLE | WL_EVENT_WRITABLE, handle_bus, bus);
	}
	return bus->source;
}

void system_bus_close(struct system_bus *bus) {
	event_source_clear(&bus->source);
	bus->bus = sd_bus_close_unref(bus->bus);
}

void system_bus_flush(struct system_bus *bus) {
	if (bus->source) {
		wl_event_source_fd_update(bus->source, WL_EVENT_READABLE | WL_EVENT_WRITABLE);
	}
}

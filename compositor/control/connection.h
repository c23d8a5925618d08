// One client of the control socket: lines in, bytes out, and never a blocking call.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <wayland-server-core.h>

#define MAX_REQUEST_BYTES 65536

struct connection {
	// Called when there may be a line to take or room to send, and when the connection has broken.
	// It may finish the connection.
	void (*ready)(struct connection *connection);
	bool broken; // nothing more can be sent
	bool ended; // nothing more will arrive

	// private
	int fd;
	struct wl_event_source *source;
	struct wl_array input, output;
	size_t sent;
};

// Takes over `fd`, also when it fails.
bool connection_init(struct connection *connection, struct wl_event_loop *loop, int fd,
	void (*ready)(struct connection *));
void connection_finish(struct connection *connection);

// The next line without its newline, or NULL. The caller frees it.
char *connection_take_line(struct connection *connection, size_t *length);
// Whether input has piled up past the limit with no newline in it.
bool connection_is_overfull(const struct connection *connection);

void connection_send(struct connection *connection, const void *bytes, size_t length);
// Bytes that the client has yet to read.
size_t connection_backlog(const struct connection *connection);

// One client of the control socket: lines in, bytes out, and never a blocking call.
#include "compositor/control/connection.h"

#include "util/alloc.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

size_t connection_backlog(const struct connection *connection) {
	return connection->output.size - connection->sent;
}

static void update_mask(struct connection *connection) {
	bool has_room = !connection->ended && connection->input.size <= MAX_REQUEST_BYTES;
	wl_event_source_fd_update(connection->source,
		(has_room ? WL_EVENT_READABLE : 0) |
			(connection_backlog(connection) ? WL_EVENT_WRITABLE : 0));
}

static void flush(struct connection *connection) {
	while (connection_backlog(connection) && !connection->broken) {
		ssize_t count = send(connection->fd, (char *)connection->output.data + connection->sent,
			connection_backlog(connection), MSG_NOSIGNAL);
		if (count < 0) {
			connection->broken = errno != EAGAIN && errno != EINTR;
			return;
		}
		connection->sent += count;
	}
	wl_array_release(&connection->output); // a screenshot leaves it large
	wl_array_init(&connection->output);
	connection->sent = 0;
}

static void receive(struct connection *connection) {
	char bytes[4096];
	size_t room = MAX_REQUEST_BYTES + 1 - connection->input.size;
	ssize_t count = recv(connection->fd, bytes, room < sizeof(bytes) ? room : sizeof(bytes), 0);
	if (count > 0) {
		memcpy(allocated(wl_array_add(&connection->input, count)), bytes, count);
	} else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
		connection->ended = true;
	}
}

static int handle_socket(int fd, uint32_t mask, void *data) {
	struct connection *connection = data;
	if (mask & WL_EVENT_READABLE) {
		receive(connection);
	}
	if (mask & (WL_EVENT_HANGUP | WL_EVENT_ERROR)) {
		connection->broken = connection->ended = true;
	}
	flush(connection);
	update_mask(connection);
	connection->ready(connection);
	return 0;
}

bool connection_init(struct connection *connection, struct wl_event_loop *loop, int fd,
	void (*ready)(struct connection *)) {
	*connection = (struct connection){.ready = ready, .fd = fd};
	connection->source =
		wl_event_loop_add_fd(loop, fd, WL_EVENT_READABLE, handle_socket, connection);
	if (!connection->source) {
		close(fd);
	}
	return connection->source;
}

void connection_finish(struct connection *connection) {
	wl_event_source_remove(connection->source);
	close(connection->fd);
	wl_array_release(&connection->input);
	wl_array_release(&connection->output);
}

static char *find_newline(const struct connection *connection) {
	return connection->input.size ? memchr(connection->input.data, '\n', connection->input.size)
								  : NULL;
}

bool connection_is_overfull(const struct connection *connection) {
	return connection->input.size > MAX_REQUEST_BYTES && !find_newline(connection);
}

char *connection_take_line(struct connection *connection, size_t *length) {
	char *start = connection->input.data, *newline = find_newline(connection);
	if (!newline) {
		return NULL;
	}
	*length = newline - start;
	char *line = memcpy(xcalloc(*length + 1, 1), start, *length);
	connection->input.size -= *length + 1;
	memmove(start, newline + 1, connection->input.size);
	update_mask(connection);
	return line;
}

void connection_send(struct connection *connection, const void *bytes, size_t length) {
	void *room = connection->broken ? NULL : wl_array_add(&connection->output, length);
	if (!room) {
		connection->broken = true;
		return;
	}
	memcpy(room, bytes, length);
	flush(connection);
	update_mask(connection);
}

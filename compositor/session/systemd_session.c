// Tells D-Bus and systemd of the session.
#include "compositor/session/systemd_session.h"

#include "config/config.h"
#include "systemd_session.sh.h"
#include "util/alloc.h"
#include "util/launcher.h"
#include "util/listener.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define WITHDRAW_TIMEOUT_MS 5000

struct systemd_session {
	int socket;
	struct wl_event_source *ready;
	void (*on_ready)(void *data);
	void *data;
};

static int handle_ready(int fd, uint32_t mask, void *data) {
	struct systemd_session *session = data;
	event_source_clear(&session->ready);
	session->on_ready(session->data);
	return 0;
}

// With each word of the autostart commands that could name a unit as an argument, since the program
// may follow exec, env or sleep.
static char *script_for(const struct config *config) {
	static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";
	char *script = NULL;
	size_t size = 0;
	FILE *stream = allocated(open_memstream(&script, &size));
	fputs("set --", stream);
	for (size_t i = 0; i < config->autostart_count; i++) {
		for (const char *word = config->autostart[i].command; *word;) {
			size_t length = strspn(word, plain);
			if (length && strchr(" \t;&|)'\"", word[length])) {
				fprintf(stream, " %.*s", (int)length, word);
			}
			word += length ? length : 1;
		}
	}
	fprintf(stream, "\n%s", systemd_session_sh);
	fclose(stream);
	return allocated(script);
}

struct systemd_session *systemd_session_create(struct wl_event_loop *loop,
	struct launcher *launcher, const struct config *config, void (*on_ready)(void *data),
	void *data, struct error *error) {
	int ends[2];
	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
		error_set(error, "cannot make a socket: %s", strerror(errno));
		return NULL;
	}
	char *script = script_for(config);
	bool started = launcher_run_fed(launcher, script, ends[1], error);
	free(script);
	close(ends[1]);
	if (!started) {
		close(ends[0]);
		return NULL;
	}
	struct systemd_session *session = xcalloc(1, sizeof(*session));
	*session = (struct systemd_session){.socket = ends[0], .on_ready = on_ready, .data = data};
	session->ready =
		allocated(wl_event_loop_add_fd(loop, ends[0], WL_EVENT_READABLE, handle_ready, session));
	return session;
}

void systemd_session_withdraw(struct systemd_session *session) {
	if (session) {
		event_source_clear(&session->ready);
		shutdown(session->socket, SHUT_WR);
	}
}

void systemd_session_destroy(struct systemd_session *session) {
	if (!session) {
		return;
	}
	systemd_session_withdraw(session);
	poll(&(struct pollfd){.fd = session->socket, .events = POLLRDHUP}, 1, WITHDRAW_TIMEOUT_MS);
	close(session->socket);
	free(session);
}

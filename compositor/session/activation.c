#include "compositor/session/activation.h"

#include "activation.sh.h"
#include "config/config.h"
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

struct activation {
	int socket;
	struct wl_event_source *ready;
	void (*on_ready)(void *data);
	void *data;
};

static int handle_ready(int fd, uint32_t mask, void *data) {
	struct activation *activation = data;
	event_source_clear(&activation->ready);
	activation->on_ready(activation->data);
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
	fprintf(stream, "\n%s", activation_sh);
	fclose(stream);
	return allocated(script);
}

struct activation *activation_create(struct wl_event_loop *loop, struct launcher *launcher,
	const struct config *config, void (*on_ready)(void *data), void *data, struct error *error) {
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
	struct activation *activation = xcalloc(1, sizeof(*activation));
	*activation = (struct activation){.socket = ends[0], .on_ready = on_ready, .data = data};
	activation->ready =
		allocated(wl_event_loop_add_fd(loop, ends[0], WL_EVENT_READABLE, handle_ready, activation));
	return activation;
}

void activation_withdraw(struct activation *activation) {
	if (activation) {
		event_source_clear(&activation->ready);
		shutdown(activation->socket, SHUT_WR);
	}
}

void activation_destroy(struct activation *activation) {
	if (!activation) {
		return;
	}
	activation_withdraw(activation);
	poll(&(struct pollfd){.fd = activation->socket, .events = POLLRDHUP}, 1, WITHDRAW_TIMEOUT_MS);
	close(activation->socket);
	free(activation);
}

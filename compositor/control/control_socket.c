// Scripts need answers that agree with the screen. So a query runs, and any other command is
// answered, only once the outputs and backlights have caught up with all that came before it.
#include "compositor/control/control_socket.h"

#include "compositor/brightness/brightness.h"
#include "compositor/control/connection.h"
#include "compositor/control/json_report.h"
#include "compositor/output/backend.h"
#include "compositor/output/outputs.h"
#include "util/alloc.h"
#include "util/control_address.h"
#include "util/listener.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wlr/util/log.h>

// How long to wait for a frame. A host that has hidden our window asks for none.
#define PATIENCE_MS 30000
#define NESTED_PATIENCE_MS 2000
#define MAX_CLIENTS 128
#define MAX_BACKLOG ((size_t)1 << 20)

struct control {
	struct desktop *desktop;
	struct sockaddr_un address;
	int fd;
	struct wl_event_loop *loop;
	struct wl_event_source *source, *idle;
	struct wl_list clients;
	struct wl_listener composed, outputs_change, brightness_update;
};

struct client {
	struct connection connection;
	struct control *control;
	struct wl_list link;
	bool watches, watches_frames;

	// The request in hand:
	yyjson_doc *request; // NULL if there is none
	char *words[MAX_WORDS + 1];
	struct call call;
	uint64_t mark;
	struct wl_event_source *timer;
	bool timed_out;
};

static void end_request(struct client *client) {
	call_finish(&client->call);
	yyjson_doc_free(client->request);
	client->request = NULL;
	wl_event_source_timer_update(client->timer, 0);
}

static void client_destroy(struct client *client) {
	end_request(client);
	wl_event_source_remove(client->timer);
	connection_finish(&client->connection);
	wl_list_remove(&client->link);
	free(client);
}

static void send_json(struct client *client, yyjson_mut_val *root) {
	size_t length = 0;
	char *line = report_line(root, &length);
	connection_send(&client->connection, line, length);
	free(line);
}

static void answer(struct client *client, bool ok) {
	struct call *call = &client->call;
	call->doc = call->doc ? call->doc : allocated(yyjson_mut_doc_new(NULL));
	yyjson_mut_val *root = yyjson_mut_obj(call->doc);
	size_t bytes =
		ok && call->picture.pixels ? (size_t)call->picture.width * call->picture.height * 4 : 0;
	if (ok) {
		yyjson_mut_obj_add_val(call->doc, root, "result", call->result);
	} else {
		report_text(call->doc, root, "error", call->error.text);
	}
	if (bytes) {
		yyjson_mut_obj_add_uint(call->doc, root, "bytes", bytes);
	}
	send_json(client, root);
	if (bytes) {
		connection_send(&client->connection, call->picture.pixels, bytes);
	}
	client->watches |= call->watch;
	client->watches_frames |= call->watch_frames;
	end_request(client);
}

static bool read_words(struct client *client, const char *line, size_t length) {
	client->request = yyjson_read(line, length, YYJSON_READ_ALLOW_INVALID_UNICODE);
	yyjson_val *root = yyjson_doc_get_root(client->request), *word;
	bool ok = yyjson_is_arr(root) && yyjson_arr_size(root) <= MAX_WORDS;
	size_t index, count;
	memset((void *)client->words, 0, sizeof(client->words));
	yyjson_arr_foreach(ok ? root : NULL, index, count, word) {
		client->words[index] = (char *)yyjson_get_str(word);
		ok &= yyjson_is_str(word);
	}
	return ok ||
		fail(&client->call.error, "a request is a JSON array of up to %d strings, on one line",
			MAX_WORDS);
}

static void begin_request(struct client *client, const char *line, size_t length) {
	struct call *call = &client->call;
	struct desktop *desktop = client->control->desktop;
	bool ok = read_words(client, line, length) && command_parse(client->words, call) &&
		(call->command->flags & QUERY || command_run(call, desktop));
	if (!ok || call->command->flags & IMMEDIATE) {
		answer(client, ok);
		return;
	}
	client->mark = outputs_mark(desktop->outputs);
	client->timed_out = false;
	wl_event_source_timer_update(
		client->timer, backend_is_nested(desktop->backend) ? NESTED_PATIENCE_MS : PATIENCE_MS);
}

static bool finish_request(struct client *client) {
	struct desktop *desktop = client->control->desktop;
	bool caught_up = outputs_have_caught_up(desktop->outputs, client->mark) &&
		brightness_is_settled(desktop->brightness);
	if (caught_up || client->timed_out) {
		answer(
			client, !(client->call.command->flags & QUERY) || command_run(&client->call, desktop));
	}
	return !client->request;
}

// Takes one request at a time, and none while an answer is unread, which bounds a client's memory.
static void serve(struct connection *connection) {
	struct client *client = wl_container_of(connection, client, connection);
	while ((!client->request || finish_request(client)) && !connection_backlog(connection)) {
		size_t length = 0;
		char *line = connection_take_line(connection, &length);
		if (!line) {
			break;
		}
		begin_request(client, line, length);
		free(line);
	}
	if (!client->request && connection_is_overfull(connection)) {
		error_set(&client->call.error, "the request is longer than %d bytes", MAX_REQUEST_BYTES);
		answer(client, false);
		connection->broken = true;
	}
	if (connection->broken ||
		(connection->ended && !client->request && !client->watches &&
			!connection_backlog(connection))) {
		client_destroy(client);
	}
}

static int handle_timer(void *data) {
	struct client *client = data;
	client->timed_out = true;
	serve(&client->connection);
	return 0;
}

static void handle_idle(void *data) {
	struct control *control = data;
	control->idle = NULL;
	struct client *client, *next;
	wl_list_for_each_safe(client, next, &control->clients, link) {
		serve(&client->connection);
	}
}

// Commands must not run in the middle of whatever raised a signal.
static void serve_soon(struct control *control) {
	if (!control->idle && !wl_list_empty(&control->clients)) {
		control->idle = allocated(wl_event_loop_add_idle(control->loop, handle_idle, control));
	}
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct control *control = wl_container_of(listener, control, composed);
	serve_soon(control);
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct control *control = wl_container_of(listener, control, outputs_change);
	serve_soon(control);
}

static void handle_brightness_update(struct wl_listener *listener, void *data) {
	struct control *control = wl_container_of(listener, control, brightness_update);
	serve_soon(control);
}

bool control_has_watchers(const struct control *control, bool of_frames) {
	const struct client *client;
	wl_list_for_each(client, &control->clients, link) {
		if (of_frames ? client->watches_frames : client->watches) {
			return true;
		}
	}
	return false;
}

void control_broadcast(struct control *control, yyjson_mut_val *event, bool is_frame) {
	struct client *client;
	wl_list_for_each(client, &control->clients, link) {
		if (is_frame ? client->watches_frames : client->watches) {
			send_json(client, event);
		}
		if (client->watches && !client->connection.broken &&
			connection_backlog(&client->connection) > MAX_BACKLOG) {
			wlr_log(WLR_INFO, "Dropping a watcher that has stopped reading");
			client->connection.broken = true;
			serve_soon(control);
		}
	}
}

static int handle_connection(int fd, uint32_t mask, void *data) {
	struct control *control = data;
	int client_fd = accept4(fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
	if (client_fd < 0) {
		return 0;
	}
	if (wl_list_length(&control->clients) >= MAX_CLIENTS) {
		static const char refusal[] = "{\"error\":\"too many control clients\"}\n";
		send(client_fd, refusal, strlen(refusal), MSG_NOSIGNAL);
		close(client_fd);
		return 0;
	}
	struct client *client = xcalloc(1, sizeof(*client));
	if (!connection_init(&client->connection, control->loop, client_fd, serve)) {
		free(client);
		return 0;
	}
	client->control = control;
	client->timer = allocated(wl_event_loop_add_timer(control->loop, handle_timer, client));
	wl_list_insert(control->clients.prev, &client->link);
	return 0;
}

// We hold the Wayland socket's lock, so anything at our path is left over from a crash. Nobody can
// connect before listen(), by when the socket is the user's alone.
static bool open_socket(struct control *control, struct error *error) {
	const char *path = control->address.sun_path;
	unlink(path);
	control->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (control->fd >= 0 &&
		bind(control->fd, (struct sockaddr *)&control->address, sizeof(control->address)) == 0 &&
		chmod(path, 0600) == 0 && listen(control->fd, MAX_CLIENTS) == 0) {
		control->source = wl_event_loop_add_fd(
			control->loop, control->fd, WL_EVENT_READABLE, handle_connection, control);
	}
	return control->source || fail(error, "cannot listen on %s: %s", path, strerror(errno));
}

struct control *control_create(
	struct desktop *desktop, const char *wayland_display, struct error *error) {
	struct control *control = xcalloc(1, sizeof(*control));
	control->desktop = desktop;
	control->fd = -1;
	control->loop = wl_display_get_event_loop(desktop->display);
	wl_list_init(&control->clients);
	if (!control_address(wayland_display, &control->address, error) ||
		!open_socket(control, error)) {
		control_destroy(control);
		return NULL;
	}
	listener_add(&control->composed, &desktop->outputs->events.composed, handle_composed);
	listener_add(&control->outputs_change, &desktop->outputs->events.change, handle_outputs_change);
	listener_add(
		&control->brightness_update, &desktop->brightness->events.update, handle_brightness_update);
	return control;
}

void control_destroy(struct control *control) {
	if (!control) {
		return;
	}
	listener_remove(&control->composed);
	listener_remove(&control->outputs_change);
	listener_remove(&control->brightness_update);
	struct client *client, *next;
	wl_list_for_each_safe(client, next, &control->clients, link) {
		client_destroy(client);
	}
	event_source_clear(&control->idle);
	event_source_clear(&control->source);
	if (control->fd >= 0) {
		close(control->fd);
		unlink(control->address.sun_path);
	}
	free(control);
}

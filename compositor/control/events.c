// Turns the compositor's signals into the events that `watch` streams.
#include "compositor/control/events.h"

#include "compositor/brightness/brightness.h"
#include "compositor/control/control_socket.h"
#include "compositor/control/json_report.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <string.h>

struct events {
	struct desktop *desktop;
	struct control *control;
	struct wl_listener composed, outputs_change, brightness_change, window, workspace, lock;
};

struct event {
	yyjson_mut_doc *doc;
	yyjson_mut_val *root;
	bool is_frame;
};

// False if nobody would hear it.
static bool event_begin(const struct events *events, const char *name, struct event *event) {
	event->is_frame = strcmp(name, "frame") == 0;
	if (!control_has_watchers(events->control, event->is_frame)) {
		return false;
	}
	event->doc = allocated(yyjson_mut_doc_new(NULL));
	event->root = yyjson_mut_obj(event->doc);
	report_text(event->doc, event->root, "event", name);
	return true;
}

static void event_send(const struct events *events, struct event *event) {
	control_broadcast(events->control, event->root, event->is_frame);
	yyjson_mut_doc_free(event->doc);
}

static void handle_composed(struct wl_listener *listener, void *data) {
	struct events *events = wl_container_of(listener, events, composed);
	const struct composed_event *composed = data;
	struct event event;
	if (composed->presented && event_begin(events, "frame", &event)) {
		report_layers(event.doc, event.root, composed->output);
		event_send(events, &event);
	}
}

static void handle_outputs_change(struct wl_listener *listener, void *data) {
	struct events *events = wl_container_of(listener, events, outputs_change);
	struct event event;
	if (event_begin(events, "outputs", &event)) {
		yyjson_mut_val *list = yyjson_mut_obj_add_arr(event.doc, event.root, "outputs");
		struct output *output;
		wl_list_for_each(output, &events->desktop->outputs->list, link) {
			report_output(event.doc, yyjson_mut_arr_add_obj(event.doc, list), output,
				shell_output_of_output(events->desktop->shell, output));
		}
		event_send(events, &event);
	}
}

static void handle_brightness_change(struct wl_listener *listener, void *data) {
	struct events *events = wl_container_of(listener, events, brightness_change);
	struct event event;
	if (event_begin(events, "brightness", &event)) {
		report_light(event.doc, event.root, data);
		event_send(events, &event);
	}
}

static void handle_window(struct wl_listener *listener, void *data) {
	static const char *const changes[] = {"opened", "closed", "focused", "changed"};
	struct events *events = wl_container_of(listener, events, window);
	const struct window_event *change = data;
	struct event event;
	if (event_begin(events, "window", &event)) {
		report_text(event.doc, event.root, "change", changes[change->change]);
		report_window(event.doc, event.root, change->window);
		event_send(events, &event);
	}
}

static void handle_workspace(struct wl_listener *listener, void *data) {
	struct events *events = wl_container_of(listener, events, workspace);
	const struct shell_output *screen = data;
	struct event event;
	if (event_begin(events, "workspace", &event)) {
		report_text(event.doc, event.root, "output", screen->name);
		yyjson_mut_obj_add_int(event.doc, event.root, "workspace", screen->workspace);
		event_send(events, &event);
	}
}

static void handle_lock(struct wl_listener *listener, void *data) {
	struct events *events = wl_container_of(listener, events, lock);
	struct event event;
	if (event_begin(events, "lock", &event)) {
		yyjson_mut_obj_add_bool(event.doc, event.root, "locked", events->desktop->shell->locked);
		event_send(events, &event);
	}
}

void events_note_reload(struct events *events, const char *error) {
	struct event event;
	if (event_begin(events, "reload", &event)) {
		report_text(event.doc, event.root, "error", error);
		event_send(events, &event);
	}
}

struct events *events_create(struct desktop *desktop, struct control *control) {
	struct events *events = xcalloc(1, sizeof(*events));
	events->desktop = desktop;
	events->control = control;
	listener_add(&events->composed, &desktop->outputs->events.composed, handle_composed);
	listener_add(&events->outputs_change, &desktop->outputs->events.change, handle_outputs_change);
	listener_add(
		&events->brightness_change, &desktop->brightness->events.change, handle_brightness_change);
	listener_add(&events->window, &desktop->shell->events.window, handle_window);
	listener_add(&events->workspace, &desktop->shell->events.workspace, handle_workspace);
	listener_add(&events->lock, &desktop->shell->events.lock, handle_lock);
	return events;
}

void events_destroy(struct events *events) {
	if (!events) {
		return;
	}
	listener_remove(&events->composed);
	listener_remove(&events->outputs_change);
	listener_remove(&events->brightness_change);
	listener_remove(&events->window);
	listener_remove(&events->workspace);
	listener_remove(&events->lock);
	free(events);
}

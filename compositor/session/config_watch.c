// Editors replace a file as often as they rewrite it, so it is the folder that is watched. If the
// file is a link, so is the folder of what it points to.
#include "compositor/session/config_watch.h"

#include "util/alloc.h"

#include <libgen.h>
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>
#include <wayland-server-core.h>

struct config_watch {
	int fd;
	struct wl_event_source *source;
	struct place {
		int folder;
		char *name;
	} places[2];
	void (*saved)(void *data);
	void *data;
};

static int handle_events(int fd, uint32_t mask, void *data) {
	struct config_watch *watch = data;
	alignas(struct inotify_event) char bytes[4096];
	ssize_t length = read(fd, bytes, sizeof(bytes));
	bool saved = false;
	for (ssize_t offset = 0; offset < length;) {
		const struct inotify_event *event = (const struct inotify_event *)(bytes + offset);
		for (size_t i = 0; i < LENGTH(watch->places); i++) {
			const struct place *place = &watch->places[i];
			saved |= place->name && event->wd == place->folder && event->len &&
				strcmp(event->name, place->name) == 0;
		}
		offset += (ssize_t)(sizeof(*event) + event->len);
	}
	if (saved) {
		watch->saved(watch->data);
	}
	return 0;
}

static struct place watch_place(int fd, const char *path) {
	const char *slash = strrchr(path, '/');
	char *folder = xstrdup(path);
	struct place place = {inotify_add_watch(fd, dirname(folder), IN_CLOSE_WRITE | IN_MOVED_TO),
		xstrdup(slash ? slash + 1 : path)};
	free(folder);
	return place;
}

struct config_watch *config_watch_create(
	struct wl_event_loop *loop, const char *path, void (*saved)(void *data), void *data) {
	struct config_watch *watch = xcalloc(1, sizeof(*watch));
	*watch = (struct config_watch){
		.fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK), .saved = saved, .data = data};
	watch->places[0] = watch_place(watch->fd, path);
	char *real = realpath(path, NULL);
	if (real) {
		watch->places[1] = watch_place(watch->fd, real);
	}
	free(real);
	watch->source = watch->places[0].folder >= 0
		? wl_event_loop_add_fd(loop, watch->fd, WL_EVENT_READABLE, handle_events, watch)
		: NULL;
	if (!watch->source) {
		config_watch_destroy(watch);
		return NULL;
	}
	return watch;
}

void config_watch_destroy(struct config_watch *watch) {
	if (!watch) {
		return;
	}
	if (watch->source) {
		wl_event_source_remove(watch->source);
	}
	close(watch->fd);
	free(watch->places[0].name);
	free(watch->places[1].name);
	free(watch);
}

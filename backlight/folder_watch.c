// Hears programs write to a backlight's folder.
#include "backlight/folder_watch.h"

#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <sys/inotify.h>
#include <unistd.h>

struct folder_watch {
	int fd;
	struct wl_event_source *source;
	void (*written)(void *data);
	void *data;
};

bool folder_watch_take(struct folder_watch *watch) {
	char events[4096];
	bool any = false;
	while (watch && read(watch->fd, events, sizeof(events)) > 0) {
		any = true;
	}
	return any;
}

static int handle_events(int fd, uint32_t mask, void *data) {
	struct folder_watch *watch = data;
	if (folder_watch_take(watch)) {
		watch->written(watch->data);
	}
	return 0;
}

struct folder_watch *folder_watch_create(
	struct wl_event_loop *loop, const char *folder, void (*written)(void *data), void *data) {
	struct folder_watch *watch = xcalloc(1, sizeof(*watch));
	*watch = (struct folder_watch){inotify_init1(IN_CLOEXEC | IN_NONBLOCK), NULL, written, data};
	if (watch->fd >= 0 && inotify_add_watch(watch->fd, folder, IN_CLOSE_WRITE | IN_MOVED_TO) >= 0) {
		watch->source =
			wl_event_loop_add_fd(loop, watch->fd, WL_EVENT_READABLE, handle_events, watch);
	}
	if (!watch->source) {
		folder_watch_destroy(watch);
		return NULL;
	}
	return watch;
}

void folder_watch_destroy(struct folder_watch *watch) {
	if (watch) {
		event_source_clear(&watch->source);
		if (watch->fd >= 0) {
			close(watch->fd);
		}
		free(watch);
	}
}

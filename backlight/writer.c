// A thread that does all of one device's input and output.
#include "backlight/writer.h"

#include "util/alloc.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>
#include <wayland-server-core.h>

struct writer {
	struct device *device;
	int event_fd;
	pthread_t thread;

	// The event loop's alone:
	struct wl_event_source *source;
	writer_done_func done;
	void *data;

	pthread_mutex_t lock; // over the rest
	pthread_cond_t changed;
	struct job next, result;
	bool has_next, stop, stopped;
	bool abandoned; // the thread frees the writer
};

static void writer_free(struct writer *writer) {
	pthread_cond_destroy(&writer->changed);
	pthread_mutex_destroy(&writer->lock);
	close(writer->event_fd);
	device_destroy(writer->device);
	free(writer);
}

static void *run_thread(void *data) {
	struct writer *writer = data;
	pthread_mutex_lock(&writer->lock);
	while (writer->has_next || !writer->stop) {
		if (!writer->has_next) {
			pthread_cond_wait(&writer->changed, &writer->lock);
			continue;
		}
		struct job job = writer->next;
		writer->has_next = false;
		pthread_mutex_unlock(&writer->lock);
		device_do(writer->device, &job);
		pthread_mutex_lock(&writer->lock);
		writer->result = job;
		eventfd_write(writer->event_fd, 1);
	}
	writer->stopped = true;
	bool abandoned = writer->abandoned;
	pthread_cond_broadcast(&writer->changed);
	pthread_mutex_unlock(&writer->lock);
	if (abandoned) {
		writer_free(writer);
	}
	return NULL;
}

static int handle_result(int fd, uint32_t mask, void *data) {
	struct writer *writer = data;
	eventfd_t count = 0;
	if (eventfd_read(fd, &count) == 0) {
		pthread_mutex_lock(&writer->lock);
		struct job job = writer->result;
		pthread_mutex_unlock(&writer->lock);
		writer->done(&job, writer->data);
	}
	return 0;
}

// Signals are the event loop's to take, so the thread starts with all of them blocked.
static int start_thread(struct writer *writer) {
	sigset_t all, old;
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	int cause = pthread_create(&writer->thread, NULL, run_thread, writer);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	return cause;
}

struct writer *writer_create(struct wl_event_loop *loop, struct device *device,
	writer_done_func done, void *data, struct error *error) {
	struct writer *writer = xcalloc(1, sizeof(*writer));
	writer->device = device;
	writer->done = done;
	writer->data = data;
	pthread_mutex_init(&writer->lock, NULL);
	pthread_cond_init(&writer->changed, NULL);
	writer->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	writer->source =
		wl_event_loop_add_fd(loop, writer->event_fd, WL_EVENT_READABLE, handle_result, writer);
	int cause = writer->source ? start_thread(writer) : EMFILE;
	if (cause) {
		error_set(error, "cannot start the backlight's thread: %s", strerror(cause));
		if (writer->source) {
			wl_event_source_remove(writer->source);
		}
		writer_free(writer);
		return NULL;
	}
	return writer;
}

void writer_start(struct writer *writer, const struct job *job) {
	pthread_mutex_lock(&writer->lock);
	// A last job can overtake one that has not begun, and must then do that one's writes.
	int unwritten = writer->has_next && !writer->next.probe ? writer->next.raw : NO_RAW;
	struct ambient_curve unsaved = writer->has_next ? writer->next.curve : job->curve;
	writer->next = *job;
	writer->next.curve = job->curve.count ? job->curve : unsaved;
	writer->next.raw = job->raw == NO_RAW ? unwritten : job->raw;
	writer->has_next = true;
	pthread_cond_broadcast(&writer->changed);
	pthread_mutex_unlock(&writer->lock);
}

void writer_destroy(struct writer *writer, const struct job *last, bool wait) {
	if (!writer) {
		return;
	}
	wl_event_source_remove(writer->source);
	if (last) {
		writer_start(writer, last);
	}
	struct timespec deadline;
	clock_gettime(CLOCK_MONOTONIC, &deadline);
	deadline.tv_sec += wait;

	pthread_t thread = writer->thread;
	pthread_mutex_lock(&writer->lock);
	writer->stop = true;
	pthread_cond_broadcast(&writer->changed);
	while (!writer->stopped &&
		pthread_cond_clockwait(&writer->changed, &writer->lock, CLOCK_MONOTONIC, &deadline) == 0) {
	}
	bool stopped = writer->stopped;
	writer->abandoned = !stopped;
	pthread_mutex_unlock(&writer->lock);
	if (stopped) {
		pthread_join(thread, NULL);
		writer_free(writer);
	} else {
		pthread_detach(thread);
	}
}

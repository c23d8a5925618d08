// A thread that does all of one device's input and output, so that a slow or hung driver never
// holds up the event loop. It does one job at a time.
#pragma once

#include "backlight/device.h"

struct wl_event_loop;

// Called in the event loop.
typedef void (*writer_done_func)(const struct job *job, void *data);

// Takes `device` over, also if it fails.
struct writer *writer_create(struct wl_event_loop *loop, struct device *device,
	writer_done_func done, void *data, struct error *error);

// The previous job must have been reported done.
void writer_start(struct writer *writer, const struct job *job);

// Runs `last`, if given, after the job in hand. With `wait` it waits up to a second for that. Then
// it leaves the thread to finish by itself.
void writer_destroy(struct writer *writer, const struct job *last, bool wait);

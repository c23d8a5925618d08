// Turns the compositor's signals into the events that `watch` streams.
#pragma once

struct control;
struct desktop;

struct events *events_create(struct desktop *desktop, struct control *control);
void events_destroy(struct events *events);

// The config was read again. `error` is NULL if it was taken up.
void events_note_reload(struct events *events, const char *error);

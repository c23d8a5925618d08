// ext-session-lock. The session stays locked if the locker dies, until a new one unlocks it.
#pragma once

struct shell;
struct wl_display;

struct lock *lock_create(struct wl_display *display, struct shell *shell);
void lock_destroy(struct lock *lock);

// Pointer locks and confinement, for games and remote desktops. One is in force while its surface
// has the pointer and its window has the keyboard, so switching windows always frees the pointer.
#pragma once

struct pointer;
struct wl_display;

struct constraints *constraints_create(struct wl_display *display, struct pointer *pointer);
void constraints_destroy(struct constraints *constraints);

// Call when either focus may have changed, or the pointer has moved.
void constraints_update(struct constraints *constraints);

// Cuts a motion down to what is allowed.
void constraints_apply(struct constraints *constraints, double *dx, double *dy);

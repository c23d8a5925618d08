// Drawing tablets. On a surface whose client knows nothing of them, the pen works the pointer.
#pragma once

struct seat;
struct wl_display;
struct wlr_input_device;

struct tablets *tablets_create(struct wl_display *display, struct seat *seat);
// The devices must have gone.
void tablets_destroy(struct tablets *tablets);

// Takes a tablet, which must be attached to the cursor, or a pad.
void tablets_add(struct tablets *tablets, struct wlr_input_device *device);

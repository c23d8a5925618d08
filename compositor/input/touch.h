// Touchscreens. A finger on something that knows nothing of touch works the pointer instead.
#pragma once

struct seat;

struct touch *touch_create(struct seat *seat);
void touch_destroy(struct touch *touch);

// Takes every finger away from the surface that it is on.
void touch_cancel(struct touch *touch);

// Bounds on what one client may ask for. Past one it gets a protocol error that says so. They are
// listed in docs/limits.md.
#pragma once

struct wl_display;

struct limits *limits_create(struct wl_display *display);
void limits_destroy(struct limits *limits);

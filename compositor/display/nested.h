// In a window on a Wayland desktop, planes are subsurfaces of that window.
#pragma once

#include <stdbool.h>

struct display;
struct wlr_buffer;

// A host takes any number of subsurfaces, but each is work for it.
#define NESTED_PLANES 8

bool nested_can_show(struct display *display, struct wlr_buffer *buffer);

// Input devices that WLCS works. They are plugged into the backend, as real ones are.
#pragma once

#include <wlcs/pointer.h>
#include <wlcs/touch.h>

// Of the display. A power of two, so that a position survives being made a fraction of it.
#define SIDE 2048.0

struct desktop;

WlcsPointer *devices_add_pointer(struct desktop *desktop);
WlcsTouch *devices_add_touch(struct desktop *desktop);

// Makes a surface a window, a layer surface, a subsurface or a popup.
#pragma once

#include "clients/scrim-client/surface.h"

enum {
	LAYER_BACKGROUND,
	LAYER_BOTTOM,
	LAYER_TOP,
	LAYER_OVERLAY
};
enum {
	STATE_NORMAL,
	STATE_MAXIMIZED,
	STATE_FULLSCREEN,
	STATE_MINIMIZED
};
enum {
	PRESS_NOTHING,
	PRESS_MOVE,
	PRESS_RESIZE
};

// Makes the role's objects if need be, and waits for the first configure.
bool role_configure(struct surface *surface, struct error *error);
// Sends what goes with the next commit of a body of this size.
void role_send_state(struct surface *surface, int width, int height);
// Asks for `window_state`, coming from `before`.
void role_request_state(struct surface *surface, int before);
void role_destroy(struct surface *surface);

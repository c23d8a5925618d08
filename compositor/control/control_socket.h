// The control socket. A request is a JSON array of words on one line. The answer is one line,
// {"result": {...}} or {"error": "..."}; if it has "bytes", that many bytes of pixels follow.
#pragma once

#include "compositor/control/command.h"

struct control *control_create(
	struct desktop *desktop, const char *wayland_display, struct error *error);
void control_destroy(struct control *control);

bool control_has_watchers(const struct control *control, bool of_frames);
void control_broadcast(struct control *control, yyjson_mut_val *event, bool is_frame);

// An input method's candidate windows, which follow the text cursor.
#pragma once

#include <wayland-server-core.h>

struct shell;
struct wlr_input_popup_surface_v2;
struct wlr_text_input_v3;

struct input_popups {
	struct shell *shell;
	struct wl_list list;
	const struct wlr_text_input_v3 *field;
};

void input_popups_init(struct input_popups *popups, struct shell *shell);
void input_popups_add(struct input_popups *popups, struct wlr_input_popup_surface_v2 *wlr);

// `field` is the active one, or NULL. Call again before it goes.
void input_popups_follow(struct input_popups *popups, const struct wlr_text_input_v3 *field);

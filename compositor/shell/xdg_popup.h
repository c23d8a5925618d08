// An xdg-shell popup. It goes in the scene tree that its parent surface's `data` names.
#pragma once

struct shell;
struct wlr_xdg_popup;

void popup_create(struct shell *shell, struct wlr_xdg_popup *xdg);

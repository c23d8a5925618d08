// A window that comes by xdg-shell.
#pragma once

struct shell;
struct wlr_xdg_toplevel;

void toplevel_create(struct shell *shell, struct wlr_xdg_toplevel *xdg);

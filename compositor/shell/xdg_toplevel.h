// A window that comes by xdg-shell.
#pragma once

struct shell;
struct wlr_xdg_toplevel;
struct wlr_xdg_toplevel_decoration_v1;

void toplevel_create(struct shell *shell, struct wlr_xdg_toplevel *xdg);
void toplevel_add_decoration(struct wlr_xdg_toplevel_decoration_v1 *decoration);
// Decides again who draws its frame.
void toplevel_choose_decoration(struct wlr_xdg_toplevel *xdg);

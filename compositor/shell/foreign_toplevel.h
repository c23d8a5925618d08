// Tells bars and pagers of windows and workspaces, and does what they ask: both foreign-toplevel
// protocols, and ext-workspace.
#pragma once

struct shell;
struct wl_display;

struct taskbar *taskbar_create(struct wl_display *display, struct shell *shell);
// The clients and outputs must have gone.
void taskbar_destroy(struct taskbar *taskbar);

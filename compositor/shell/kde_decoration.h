// KDE's older protocol for frames, which is the one that GTK speaks.
#pragma once

struct shell;
struct wlr_server_decoration;

// Tells clients whether to expect our frame, by the config.
void kde_decoration_configure(struct shell *shell);
void kde_decoration_add(struct wlr_server_decoration *wlr);

// security-context, and which globals each client may see.
#pragma once

struct wl_display;
struct xwayland;

// `xwayland` may be NULL.
struct sandbox *sandbox_create(struct wl_display *display, const struct xwayland *xwayland);
void sandbox_destroy(struct sandbox *sandbox);

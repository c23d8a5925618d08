// An X11 window that places itself, has no frame and is on every workspace: a menu, a tooltip, a
// notification, a dock, a desktop, or any window that overrides redirection.
#pragma once

#include "compositor/shell/shell_output.h"
#include "compositor/shell/x11/state.h"

struct x11_unmanaged {
	struct scene_descriptor descriptor; // has a tree while it is mapped
	struct xwayland *xwayland;
	struct wl_list link;
	struct wlr_xwayland_surface *xsurface;
	enum x11_type type;
	struct strut strut;
};

void x11_unmanaged_map(struct x11_unmanaged *unmanaged, struct xwayland *xwayland,
	struct wlr_xwayland_surface *xsurface);
void x11_unmanaged_unmap(struct x11_unmanaged *unmanaged);

// Its geometry or its strut has changed.
void x11_unmanaged_update(struct x11_unmanaged *unmanaged);
// The screens have been arranged.
void x11_unmanaged_follow(struct x11_unmanaged *unmanaged);
// Gives it the keyboard, if it takes that.
void x11_unmanaged_focus(struct x11_unmanaged *unmanaged);

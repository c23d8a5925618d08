// security-context, and which globals each client may see.
#include "compositor/guard/sandbox.h"

#include "compositor/shell/x11/xwayland.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_security_context_v1.h>

// All that a sandboxed client sees. A new global stays hidden from it until it is listed here.
static const char *const harmless[] = {
	"ext_background_effect_manager_v1",
	"org_kde_kwin_blur_manager",
	"org_kde_kwin_server_decoration_manager",
	"scrim_brightness_manager_v1",
	"scrim_effects_manager_v1",
	"wl_compositor",
	"wl_data_device_manager",
	"wl_drm",
	"wl_output",
	"wl_seat",
	"wl_shm",
	"wl_subcompositor",
	"wp_alpha_modifier_v1",
	"wp_content_type_manager_v1",
	"wp_cursor_shape_manager_v1",
	"wp_fractional_scale_manager_v1",
	"wp_linux_drm_syncobj_manager_v1",
	"wp_presentation",
	"wp_single_pixel_buffer_manager_v1",
	"wp_viewporter",
	"xdg_activation_v1",
	"xdg_wm_base",
	"zwp_idle_inhibit_manager_v1",
	"zwp_linux_dmabuf_v1",
	"zwp_pointer_constraints_v1",
	"zwp_pointer_gestures_v1",
	"zwp_primary_selection_device_manager_v1",
	"zwp_relative_pointer_manager_v1",
	"zwp_tablet_manager_v2",
	"zwp_text_input_manager_v3",
	"zxdg_decoration_manager_v1",
	"zxdg_exporter_v1",
	"zxdg_exporter_v2",
	"zxdg_importer_v1",
	"zxdg_importer_v2",
	"zxdg_output_manager_v1",
};

struct sandbox {
	struct wl_display *display;
	struct wlr_security_context_manager_v1 *manager;
	const struct xwayland *xwayland;
};

static bool may_see(const struct wl_client *client, const struct wl_global *global, void *data) {
	const struct sandbox *sandbox = data;
	const char *name = wl_global_get_interface(global)->name;
	if (xwayland_hides(sandbox->xwayland, client, global)) {
		return false;
	}
	bool allowed = !wlr_security_context_manager_v1_lookup_client(sandbox->manager, client);
	for (size_t i = 0; !allowed && i < LENGTH(harmless); i++) {
		allowed = strcmp(name, harmless[i]) == 0;
	}
	return allowed;
}

struct sandbox *sandbox_create(struct wl_display *display, const struct xwayland *xwayland) {
	struct sandbox *sandbox = xcalloc(1, sizeof(*sandbox));
	*sandbox = (struct sandbox){
		display, allocated(wlr_security_context_manager_v1_create(display)), xwayland};
	wl_display_set_global_filter(display, may_see, sandbox);
	return sandbox;
}

void sandbox_destroy(struct sandbox *sandbox) {
	if (sandbox) {
		wl_display_set_global_filter(sandbox->display, NULL, NULL);
		free(sandbox);
	}
}

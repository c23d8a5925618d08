// A window that has its screen at full brightness for as long as it is in view.
#include "scrim-brightness-v1-client-protocol.h"
#include "xdg-shell-client-protocol.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define SIDE 200

static struct wl_compositor *compositor;
static struct wl_shm *shm;
static struct xdg_wm_base *shell;
static struct scrim_brightness_manager_v1 *manager;
static struct wl_surface *surface;
static struct wl_buffer *buffer;

static void on_global(void *data, struct wl_registry *registry, uint32_t name,
	const char *interface, uint32_t version) {
	if (strcmp(interface, "wl_compositor") == 0) {
		compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 1);
	} else if (strcmp(interface, "wl_shm") == 0) {
		shm = wl_registry_bind(registry, name, &wl_shm_interface, 1);
	} else if (strcmp(interface, "xdg_wm_base") == 0) {
		shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
	} else if (strcmp(interface, "scrim_brightness_manager_v1") == 0) {
		manager = wl_registry_bind(registry, name, &scrim_brightness_manager_v1_interface, 1);
	}
}

static void on_global_remove(void *data, struct wl_registry *registry, uint32_t name) {
}

static void on_configure(void *data, struct xdg_surface *window, uint32_t serial) {
	xdg_surface_ack_configure(window, serial);
	wl_surface_attach(surface, buffer, 0, 0);
	wl_surface_commit(surface);
}

static void on_state(void *data, struct scrim_brightness_v1 *brightness, uint32_t status,
	uint32_t level, uint32_t reason, uint32_t device) {
	printf("%s, level %u\n",
		status == SCRIM_BRIGHTNESS_V1_STATUS_ACTIVE ? "in force" : "not in force", level);
	fflush(stdout);
}

int main(void) {
	struct wl_display *display = wl_display_connect(NULL);
	if (display) {
		static const struct wl_registry_listener listener = {on_global, on_global_remove};
		wl_registry_add_listener(wl_display_get_registry(display), &listener, NULL);
		wl_display_roundtrip(display);
	}
	int pixels = memfd_create("pixels", 0), size = 4 * SIDE * SIDE;
	if (!manager || !shell || ftruncate(pixels, size) != 0) {
		fputs("This needs a compositor with scrim-brightness-v1.\n", stderr);
		return 1;
	}
	buffer = wl_shm_pool_create_buffer(
		wl_shm_create_pool(shm, pixels, size), 0, SIDE, SIDE, 4 * SIDE, WL_SHM_FORMAT_XRGB8888);
	surface = wl_compositor_create_surface(compositor);
	struct xdg_surface *window = xdg_wm_base_get_xdg_surface(shell, surface);
	xdg_surface_add_listener(window, &(struct xdg_surface_listener){on_configure}, NULL);
	xdg_toplevel_set_app_id(xdg_surface_get_toplevel(window), "brighten");

	// All that the protocol asks for: an object, a level and a commit.
	struct scrim_brightness_v1 *brightness =
		scrim_brightness_manager_v1_get_brightness(manager, surface);
	scrim_brightness_v1_add_listener(
		brightness, &(struct scrim_brightness_v1_listener){on_state}, NULL);
	scrim_brightness_v1_set_override(brightness, 10000);
	wl_surface_commit(surface);

	while (wl_display_dispatch(display) >= 0) {
	}
	return 0;
}

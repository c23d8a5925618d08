// The connection to the compositor, and all that a script has made on it.
#pragma once

#include "clients/control/remote.h"

#include <wayland-client.h>

struct screen {
	struct wl_list link;
	struct wl_output *output;
	uint32_t global;
	char *name;
};

struct client {
	struct wl_display *display;
	int timeout_ms; // for anything that waits
	struct remote remote; // opened when first needed
	bool expected_error; // the connection has ended, as the script said it would

	struct wl_registry *registry;
	struct wl_compositor *compositor;
	struct wl_subcompositor *subcompositor;
	struct wl_shm *shm;
	struct wl_seat *seat;
	struct xdg_wm_base *wm_base;
	struct zxdg_decoration_manager_v1 *decorations;
	struct wp_content_type_manager_v1 *content_types;
	struct zwlr_layer_shell_v1 *layer_shell;
	struct wp_viewporter *viewporter;
	struct wp_presentation *presentation;
	struct wp_alpha_modifier_v1 *alpha_modifier;
	struct zwp_linux_dmabuf_v1 *dmabuf;
	struct zwp_virtual_keyboard_manager_v1 *keyboard_manager;
	struct zwlr_virtual_pointer_manager_v1 *pointer_manager;
	struct wp_single_pixel_buffer_manager_v1 *single_pixels;
	struct scrim_virtual_display_v1 *virtual_display;
	struct scrim_effects_manager_v1 *effects;
	struct scrim_brightness_manager_v1 *brightness;

	struct wl_list screens;
	struct wl_list surfaces; // oldest first
	struct receiver *receiver;
	struct sender *sender;
};

bool client_connect(struct client *client, int timeout_ms, struct error *error);
void client_finish(struct client *client);

// False, with a message, if the compositor lacks the global.
#define client_needs(owner, member, error)                                                         \
	client_has((owner)->member, offsetof(struct client, member), error)
bool client_has(const void *global, size_t offset, struct error *error);

// Handles events until some have come, `fd` is readable or the deadline passes. `fd` may be -1, and
// a deadline of 0 is none. False if the connection broke.
bool client_dispatch(
	struct client *client, int fd, int64_t deadline, bool *readable, struct error *error);
bool client_roundtrip(struct client *client, struct error *error);
// Handles events until `*flag` is set.
bool client_wait_for(
	struct client *client, const bool *flag, const char *what, struct error *error);

// The control socket, or NULL.
struct remote *client_remote(struct client *client, struct error *error);
// Asks it, after the compositor has seen all our Wayland requests.
bool client_ask(
	struct client *client, const char *const *words, struct answer *answer, struct error *error);

// The one seat, which holds together the parts that work input.
#pragma once

#include "compositor/input/recent_input.h"
#include "compositor/osd/osd.h"

#include <stdbool.h>
#include <wayland-server-core.h>

struct backend;
struct config;
struct shell;

struct listed_device {
	struct wl_list link;
	struct wlr_input_device *wlr;
};

struct seat {
	struct wlr_seat *wlr_seat;
	struct shell *shell;
	const struct config *config;
	bool nested;
	bool drag_is_protected; // it began on a surface that is kept out of captures
	command_func run_command;
	void *command_data;

	struct wl_list device_list; // struct listed_device; all but virtual keyboards, oldest first
	struct osd *osd;
	struct recent_input recent;
	struct idle *idle;
	struct grabs *grabs;
	struct xdg_activation *activation;
	struct bindings *bindings;
	struct keyboards *keyboards;
	struct pointer *pointer;
	struct touch *touch;
	struct tablets *tablets;
	struct gestures *gestures;
	struct selection *selection;
	struct text_input *text_input;
	struct devices *devices;

	struct {
		struct wl_signal drag_end;
		struct wl_signal cancel_move; // of a window, as the focus has changed
		struct wl_signal input_method_grab; // one has begun or ended
	} events;
};

struct seat *seat_create(struct wl_display *display, struct backend *backend, struct shell *shell,
	const struct config *config, command_func run_command, void *command_data);
// The clients and the backend must have gone.
void seat_destroy(struct seat *seat);
void seat_set_config(struct seat *seat, const struct config *config);

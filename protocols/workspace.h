// The server side of ext-workspace-v1, for a fixed number of workspaces on each output.
#pragma once

#include <stdint.h>
#include <wayland-server-core.h>

struct wlr_output;

#define MAX_WORKSPACES 32

// A bit for each workspace.
struct workspace_states {
	uint32_t active, urgent, hidden;
};

struct workspace_activation {
	struct wlr_output *output;
	int index; // from 0
};

struct workspace_manager {
	struct {
		struct wl_signal activate; // struct workspace_activation
	} events;

	// private
	struct wl_global *global;
	int count;
	struct wl_list groups, pagers;
};

struct workspace_manager *workspace_manager_create(struct wl_display *display, int count);
// The clients and outputs must have gone.
void workspace_manager_destroy(struct workspace_manager *manager);

// Adds or updates an output's group, or with NULL removes it. It also goes with its output.
void workspace_manager_set_group(struct workspace_manager *manager, struct wlr_output *output,
	const struct workspace_states *states);

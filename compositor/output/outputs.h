// All outputs, their layout, and the settings that they share.
#pragma once

#include "compositor/output/output.h"
#include "compositor/output/vt_switch.h"

struct backend;

struct composed_event {
	struct output *output;
	bool presented; // false if the scene looked the same
};

struct outputs {
	struct wl_list list; // struct output.link, oldest first
	struct wlr_output_layout *layout;
	struct wl_event_loop *loop;
	struct backend *backend;
	struct renderer *renderer;
	const struct config *config;
	struct timing_state timing;
	struct target_style style;
	struct failure_logs failure_logs;
	bool lid_closed;
	uint64_t lock_mark; // from outputs_mark(), while the session is locked; else 0

	struct {
		struct wl_signal add; // struct output, before it is configured
		struct wl_signal remove; // struct output, already out of the list
		struct wl_signal change; // of layout, modes, power or the session
		struct wl_signal composed; // struct composed_event
		struct wl_signal vblank; // struct output
	} events;

	// private
	struct wlr_export_dmabuf_manager_v1 *exports;
	struct wl_event_source *lid_check;
	struct vt vt;
	struct wl_listener new_output, backend_destroy;
};

struct outputs *outputs_create(struct wl_display *display, struct backend *backend,
	struct renderer *renderer, struct wlr_scene_tree *scene, const struct config *config);
// The backend must have been destroyed.
void outputs_destroy(struct outputs *outputs);

void outputs_set_config(struct outputs *outputs, const struct config *config);
void outputs_set_renderer(struct outputs *outputs, struct renderer *renderer);
void outputs_set_planes(struct outputs *outputs, bool on);
void outputs_set_tint(struct outputs *outputs, bool on);

// While the lid is closed and there is another output, the built-in panel is disabled.
void outputs_set_lid(struct outputs *outputs, bool closed);

// The scene may have changed.
void outputs_schedule(struct outputs *outputs);
// Turns every overlay off now. They come back with the next frame.
void outputs_flatten(struct outputs *outputs);

// Marks this moment, to ask later whether every output has shown the scene as it is now.
uint64_t outputs_mark(struct outputs *outputs);
bool outputs_have_caught_up(const struct outputs *outputs, uint64_t mark);

struct output *outputs_find(const struct outputs *outputs, const char *name);

// For output.c and vt_switch.c.
void outputs_changed(struct outputs *outputs);

// What the pointer looks like: a shape from the theme, or a client's surface.
#pragma once

#include <stdbool.h>
#include <wayland-server-core.h>

struct wlr_cursor;
struct wlr_output;
struct wlr_output_layout;
struct wlr_surface;

struct cursor_image {
	struct wlr_cursor *cursor;
	struct wlr_xcursor_manager *theme;
	bool visible;
	const char *shape; // static; NULL while a client chooses the picture
	struct wlr_surface *surface;
	int hotspot_x, hotspot_y;
	bool had_plane;
	struct wl_event_source *plane_timer; // runs while it waits to get that back
	struct wl_listener commit, destroy;
};

void cursor_image_init(struct cursor_image *image, struct wlr_cursor *cursor);
void cursor_image_finish(struct cursor_image *image);

// Call before anything is shown. `name` may be NULL.
void cursor_image_set_theme(struct cursor_image *image, const char *name, int size);

// wlroots keeps the theme, some megabytes, at every scale that an output has ever had. This frees
// those that none has now.
void cursor_image_forget_scales(struct cursor_image *image, struct wlr_output_layout *layout);
// Uploads the picture again, for a new renderer.
void cursor_image_refresh(struct cursor_image *image);

// It starts out hidden, as there may be no pointing device.
void cursor_image_set_visible(struct cursor_image *image, bool visible);
void cursor_image_set_shape(struct cursor_image *image, const char *shape);
// A NULL surface shows nothing.
void cursor_image_set_surface(
	struct cursor_image *image, struct wlr_surface *surface, int hotspot_x, int hotspot_y);

// The output that the pointer is on has been composed. If a capture has taken the cursor off its
// plane, this puts it back in a while.
void cursor_image_watch_plane(struct cursor_image *image, struct wlr_output *output);
// The output that the pointer is on has presented a frame.
void cursor_image_note_frame(struct cursor_image *image, struct wlr_output *output);

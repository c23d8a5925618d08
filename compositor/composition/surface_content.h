// What a surface shows. wlroots' compositor runs with no renderer and hands us each buffer, which
// we hold until the next: a plane needs the buffer itself, and an upload can wait until it is
// drawn.
#pragma once

#include "renderer/image.h"

#include <wlr/util/addon.h>

struct wlr_compositor;
struct wlr_output;
struct wlr_surface;

struct content {
	struct wlr_surface *surface;
	struct image image;
	struct wlr_buffer *replaced; // by the commit that is being signalled; may be NULL
	struct wl_list layers; // struct layer.content_link; one for each output that it is on

	// private
	struct contents *contents;
	struct wlr_addon addon;
	struct wl_listener commit, map, unmap;
};

struct contents {
	// Shared memory goes back to the client as soon as it is uploaded.
	bool release_early;
	struct wlr_content_type_manager_v1 *types;

	struct {
		// Some surface may look different. The data is its content if it has committed, else NULL.
		struct wl_signal change;
	} events;

	// private
	struct wl_listener new_surface;
};

void contents_init(struct contents *contents, struct wlr_compositor *compositor);
void contents_finish(struct contents *contents);

// NULL while the surface is being destroyed.
struct content *content_from_surface(struct wlr_surface *surface);

// Whether it says that it is video or a game, or has a YUV buffer.
bool content_is_video(const struct content *content);

// Its layer on the output that holds most of it, or NULL.
struct layer *content_home(const struct content *content);

// Tell a surface the scale and transform to draw with: an output's, or that of its home.
void surface_advise(struct wlr_surface *surface, const struct wlr_output *output);
void content_advise(const struct content *content);

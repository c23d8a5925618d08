// Turns one node of the scene, or a cursor, into what the renderer draws.
#pragma once

#include "compositor/composition/projection.h"

struct scene_attributes;
struct wlr_buffer;
struct wlr_output_cursor;
struct wlr_scene_buffer;
struct wlr_scene_rect;
struct wlr_surface;

// What the nodes in one tree with attributes share.
struct tree_context {
	const struct scene_attributes *attrs;
	struct projection projection;
	struct wlr_fbox body;
	struct wlr_fbox bounds; // of the body and the main surface; what lies within is cut
	struct shape shape; // that cuts the surfaces and the title bar
	struct shape border, shadow;
	struct wlr_fbox frame; // the border's outside
	bool has_pane; // which blurs for the main surface and the title bar together
	bool no_capture;
	uint64_t stamp; // a hash of all the above that describe_surface() reads
};

// (x, y) is the origin of that tree, relative to the output. `no_capture` is that of the trees
// around it.
struct tree_context tree_context_for(const struct scene_attributes *attrs,
	struct projection projection, double x, double y, bool no_capture);

// Each fills `draw`, whose regions must be initialised and empty, for something on the output.
// This one says whether the surface is opaque all over, before its corners are cut.
bool describe_surface(const struct tree_context *context, struct wlr_scene_buffer *node,
	struct wlr_surface *surface, struct wlr_fbox logical, struct render_layer *draw);
// An opaque picture of our own, such as a title bar.
void describe_picture(const struct tree_context *context, const struct wlr_buffer *buffer,
	struct wlr_fbox logical, struct render_layer *draw);
// Its box is empty if no blur shows.
void describe_pane(const struct tree_context *context, struct render_layer *draw);
void describe_ring(const struct tree_context *context, const struct wlr_scene_rect *rect,
	struct shape ring, struct render_layer *draw);
void describe_rect(const struct tree_context *context, const struct wlr_scene_rect *rect,
	struct wlr_fbox logical, struct render_layer *draw);

// False if the cursor is not on the output. `image` borrows its texture, and is not to be finished.
bool describe_cursor(
	const struct wlr_output_cursor *cursor, struct image *image, struct render_layer *draw);

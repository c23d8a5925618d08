// One output's stack of layers, and what has changed in it since the last frame.
#pragma once

#include "compositor/composition/layer.h"
#include "renderer/image.h"

struct wlr_output;

struct layer_list {
	struct wlr_output *output;
	struct wl_list all; // struct layer.link; hidden ones too
	// Bottom to top, without what is wholly hidden. Between frames, a destroyed layer leaves NULL.
	struct layer **stack;
	size_t count;
	struct layer *cursor; // while we have to draw it
	float dimming; // the opacity of black over all but the cursor; the owner sets it

	// Since the last frame, of the layers in the stack:
	bool restacked; // one came, went or changed its place
	bool moved; // one changed in anything but its pixels
	bool damaged; // pixels changed
	bool committed; // a surface committed, and may be waiting to hear of a frame

	// The layer whose commit is all that has happened since the last frame, if there is one. The
	// owner sets it; a survey clears it unless only the layer's pixels have changed.
	struct layer *lone;
	bool plan_kept; // with such a layer, the last frame's plan stands too

	struct wl_array vanished; // struct drawn; places left in the client target

	// survey.c's:
	struct layer **found;
	size_t found_count, capacity;
	int blurs; // among those found
	bool reshaped; // what hides what may have changed
	struct layer *dimmer;
	struct image cursor_image;
	uint64_t last_id, visit;
};

void layer_list_init(struct layer_list *list, struct wlr_output *output);
void layer_list_finish(struct layer_list *list);

// Destroys every layer.
void layer_list_clear(struct layer_list *list);

// Ends a frame: forgets what has changed.
void layer_list_settle(struct layer_list *list);

// Takes a layer out of the client target, if it is in it, and adds its place to `vanished`.
void layer_list_vacate(struct layer_list *list, struct layer *layer);

// For layer_destroy().
void layer_list_forget(struct layer_list *list, struct layer *layer);

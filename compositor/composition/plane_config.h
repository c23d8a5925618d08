// A plan, laid out as the planes that it asks of the display.
#pragma once

#include "compositor/composition/frame_plan.h"

#include <pixman.h>
#include <stdint.h>

struct layer_list;
struct wlr_buffer;

// All that the display's verdict on a plane can depend on.
struct plane_layout {
	uint64_t id; // a layer's, or one of these
	uint32_t format;
	uint64_t modifier;
	int width, height;
	struct wlr_fbox source;
	struct wlr_box box;
	struct plane_style style;
};
#define PLANE_ID_BLANK 0
#define PLANE_ID_TARGET UINT64_MAX

struct plane {
	struct plane_layout layout;
	const struct layer *layer; // NULL for the blank buffer and the client target
	struct wlr_buffer *buffer; // not locked
	const pixman_region32_t *damage; // since the last frame, in the buffer's pixels
	bool accepted;
	bool blamed; // it was refused, and not for another's fault
};

enum target_kind {
	TARGET_OPAQUE,
	TARGET_CLEAR, // over other planes, which have the background
	TARGET_HOLED, // opaque but for its holes
};

struct plane_config {
	struct plane planes[MAX_PLANES]; // the primary, and then the overlays from bottom to top
	int count;
	int target; // its index, or -1
	enum target_kind target_kind;
};

// Whether the layer could be the output's primary buffer.
bool plane_config_fits_primary(
	const struct layer *layer, enum plane_source source, struct display *display);

// Lays out the plan. The blank plane, the target, copies and fills are left without buffers.
void plane_config_build(struct plane_config *config, const struct layer_list *list,
	const struct frame_plan *plan, struct display *display);

void plane_set_buffer(struct plane *plane, struct wlr_buffer *buffer);

// Whether the plane config is one buffer of ours, which every display takes.
bool plane_config_is_flat(const struct plane_config *config);

// What a plane shows and where, for a bug report. The caller frees it.
char *plane_describe(const struct plane *plane);

bool plane_layout_equal(const struct plane_layout *a, const struct plane_layout *b);

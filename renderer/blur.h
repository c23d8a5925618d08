// The blur is a Gaussian whose standard deviation is half the radius. To keep its cost flat, the
// picture is first averaged into square cells, the smallest for which the deviation is under four
// cells. Two passes of a true Gaussian run over the cells, and drawing interpolates between them.
//
// The cells are fixed to the target, not to the layer, and every pass clamps at the target's edge
// only. A cell therefore has the same value whichever part of the picture is being repainted.
#pragma once

#include <pixman.h>
#include <wlr/util/box.h>

#define BLUR_MAX_TAPS 12
#define BLUR_MAX_SHIFT 6
#define BLUR_MAX_RADIUS 500

struct blur_kernel {
	int shift; // a cell is 1 << shift pixels wide
	int taps; // cells on each side of the centre
	float weights[BLUR_MAX_TAPS + 1]; // from the centre outwards
};

// `radius` is in target pixels, from 1 to BLUR_MAX_RADIUS.
void blur_kernel_init(struct blur_kernel *kernel, int radius);

// No pixel further away than this affects a blurred pixel.
int blur_reach(int radius);

// The cells that hold `pixels`.
struct wlr_box blur_cells(struct wlr_box pixels, int shift);

// The cells between which `pixels` are interpolated. They may lie outside the target.
struct wlr_box blur_cells_around(struct wlr_box pixels, int shift);

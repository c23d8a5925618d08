// What a surface shows, in premultiplied ARGB.
#pragma once

#include "util/picture.h"

#include <stdbool.h>

struct rect {
	int x, y, width, height;
};

// Enough to paint a canvas again when its size changes. Colours are not premultiplied.
struct paint {
	enum {
		PAINT_COLOR,
		PAINT_GRADIENT,
		PAINT_PATTERN
	} kind;
	uint32_t color, end_color;
	uint32_t seed; // a pattern is translucent if `color` is
};

struct canvas {
	struct picture picture;
	bool translucent; // somewhere
	struct rect damage; // bounds what has changed since the last commit
};

// Clears it. False if there is no memory for that size.
bool canvas_resize(struct canvas *canvas, int width, int height);
void canvas_paint(struct canvas *canvas, const struct paint *paint, struct rect rect);
// Swaps the red and blue of `rect` and adds a little green, so that every call changes it.
void canvas_churn(struct canvas *canvas, struct rect rect);
void canvas_damage(struct canvas *canvas, struct rect rect);

struct rect canvas_whole(const struct canvas *canvas);
struct rect rect_union(struct rect a, struct rect b);

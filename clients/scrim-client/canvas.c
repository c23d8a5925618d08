// What a surface shows, in premultiplied ARGB.
#include "clients/scrim-client/canvas.h"

#include "util/number.h"

#include <stdlib.h>

#define PATTERN_BLOCK 8

struct rect canvas_whole(const struct canvas *canvas) {
	return (struct rect){0, 0, canvas->picture.width, canvas->picture.height};
}

struct rect rect_union(struct rect a, struct rect b) {
	if (!a.width || !b.width) {
		return a.width ? a : b;
	}
	int x = min_int(a.x, b.x), y = min_int(a.y, b.y);
	return (struct rect){x, y, max_int(a.x + a.width, b.x + b.width) - x,
		max_int(a.y + a.height, b.y + b.height) - y};
}

static struct rect clip(const struct canvas *canvas, struct rect rect) {
	int x = max_int(rect.x, 0), y = max_int(rect.y, 0);
	int width = min_int(rect.x + rect.width, canvas->picture.width) - x;
	int height = min_int(rect.y + rect.height, canvas->picture.height) - y;
	return width > 0 && height > 0 ? (struct rect){x, y, width, height} : (struct rect){0};
}

void canvas_damage(struct canvas *canvas, struct rect rect) {
	canvas->damage = rect_union(canvas->damage, clip(canvas, rect));
}

bool canvas_resize(struct canvas *canvas, int width, int height) {
	uint32_t *pixels = calloc((size_t)width * height, sizeof(*pixels));
	if (!pixels) {
		return false;
	}
	free(canvas->picture.pixels);
	*canvas = (struct canvas){
		.picture = {width, height, pixels}, .translucent = true, .damage = {0, 0, width, height}};
	return true;
}

static uint32_t premultiply(uint32_t color) {
	uint32_t alpha = color >> 24, result = alpha << 24;
	for (int shift = 0; shift < 24; shift += 8) {
		result |= ((color >> shift & 0xff) * alpha + 127) / 255 << shift;
	}
	return result;
}

static uint32_t mix(uint32_t from, uint32_t to, int64_t part, int64_t whole) {
	uint32_t result = 0;
	for (int shift = 0; shift < 32; shift += 8) {
		result |=
			(uint32_t)(((from >> shift & 0xff) * (whole - part) + (to >> shift & 0xff) * part) /
				whole)
			<< shift;
	}
	return result;
}

static uint32_t hash(uint32_t seed, int x, int y) {
	uint32_t value = seed * 0x9e3779b1 + (uint32_t)x * 0x85ebca77 + (uint32_t)y * 0xc2b2ae3d;
	value = (value ^ value >> 15) * 0x2c1b3c6d;
	value = (value ^ value >> 12) * 0x297a2d39;
	return value ^ value >> 15;
}

// Coloured blocks with a grain, so that a picture that is off by one pixel differs everywhere.
static uint32_t pattern(const struct paint *paint, int x, int y) {
	uint32_t color = hash(paint->seed, x / PATTERN_BLOCK, y / PATTERN_BLOCK) ^
		(hash(paint->seed, x, y) & 0x1f1f1f);
	return paint->color >> 24 == 0xff ? color | 0xff000000 : color;
}

static uint32_t color_at(const struct paint *paint, const struct rect *rect, int x, int y) {
	switch (paint->kind) {
	case PAINT_GRADIENT:
		return mix(
			paint->color, paint->end_color, x - rect->x + y - rect->y, rect->width + rect->height);
	case PAINT_PATTERN:
		return pattern(paint, x, y);
	default:
		return paint->color;
	}
}

void canvas_paint(struct canvas *canvas, const struct paint *paint, struct rect rect) {
	struct rect part = clip(canvas, rect);
	bool whole = part.width == canvas->picture.width && part.height == canvas->picture.height;
	uint32_t all = 0xffffffff, last = 0, premultiplied = 0;
	for (int y = part.y; y < part.y + part.height; y++) {
		uint32_t *row = canvas->picture.pixels + (size_t)y * canvas->picture.width;
		for (int x = part.x; x < part.x + part.width; x++) {
			uint32_t color = color_at(paint, &rect, x, y);
			premultiplied = color == last ? premultiplied : premultiply(color);
			last = color;
			row[x] = premultiplied;
			all &= color;
		}
	}
	canvas->translucent = (canvas->translucent && !whole) || all >> 24 != 0xff;
	canvas_damage(canvas, part);
}

void canvas_churn(struct canvas *canvas, struct rect rect) {
	rect = clip(canvas, rect);
	for (int y = rect.y; y < rect.y + rect.height; y++) {
		uint32_t *row = canvas->picture.pixels + (size_t)y * canvas->picture.width;
		for (int x = rect.x; x < rect.x + rect.width; x++) {
			uint32_t pixel = row[x], alpha = pixel >> 24;
			uint32_t green = ((pixel >> 8 & 0xff) + 1 + alpha / 8) % (alpha + 1);
			row[x] = alpha << 24 | (pixel & 0xff) << 16 | green << 8 | (pixel >> 16 & 0xff);
		}
	}
	canvas_damage(canvas, rect);
}

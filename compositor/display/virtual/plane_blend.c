// This is the witness that planes do not change the picture, so it shares no code with the renderer
// and uses neither pixman nor GL. Like a display controller it blends premultiplied colour at high
// precision, and scales with a bilinear filter that stops at the edge of the crop.
#include "compositor/display/virtual/plane_blend.h"

#include "compositor/display/virtual/virtual_display.h"
#include "protocols/virtual_display.h"
#include "renderer/readback.h"
#include "util/number.h"

#include <drm_fourcc.h>
#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_output.h>

struct color {
	float b, g, r, a;
};

struct memory {
	const uint8_t *bytes;
	size_t stride;
	uint32_t format;
	const uint8_t *chroma; // of NV12
};

static float to_channel(float value) {
	return fminf(fmaxf(value, 0), 255);
}

// BT.709, limited range.
static struct color fetch_nv12(const struct memory *memory, int x, int y) {
	const float red_share = 0.2126F, blue_share = 0.0722F;
	const uint8_t *pair = memory->chroma + y / 2 * memory->stride + (x & ~1);
	float luma = (float)(memory->bytes[y * memory->stride + x] - 16) * 255 / 219;
	float blue = luma + (float)(pair[0] - 128) * 255 / 112 * (1 - blue_share);
	float red = luma + (float)(pair[1] - 128) * 255 / 112 * (1 - red_share);
	float green = (luma - red_share * red - blue_share * blue) / (1 - red_share - blue_share);
	return (struct color){to_channel(blue), to_channel(green), to_channel(red), 255};
}

static struct color fetch(const struct memory *memory, int x, int y) {
	if (memory->chroma) {
		return fetch_nv12(memory, x, y);
	}
	const uint8_t *byte = memory->bytes + y * memory->stride + (size_t)x * 4;
	bool red_first = memory->format == DRM_FORMAT_ABGR8888 || memory->format == DRM_FORMAT_XBGR8888;
	bool has_alpha = memory->format == DRM_FORMAT_ARGB8888 || memory->format == DRM_FORMAT_ABGR8888;
	return (struct color){byte[red_first ? 2 : 0], byte[1], byte[red_first ? 0 : 2],
		has_alpha ? (float)byte[3] : 255};
}

static struct color combine(struct color a, float a_weight, struct color b, float b_weight) {
	return (struct color){
		a.b * a_weight + b.b * b_weight,
		a.g * a_weight + b.g * b_weight,
		a.r * a_weight + b.r * b_weight,
		a.a * a_weight + b.a * b_weight,
	};
}

// The two source pixels on either side of an output pixel, along one axis.
struct tap {
	int first, second;
	float fraction;
};

static struct tap find_tap(int pixel, int length, double source_start, double source_length) {
	double position = source_start + (pixel + 0.5) * source_length / length - 0.5;
	int low = (int)floor(source_start), high = (int)ceil(source_start + source_length) - 1;
	int first = (int)floor(position);
	return (struct tap){
		clamp_int(first, low, high), clamp_int(first + 1, low, high), (float)(position - first)};
}

static struct color sample_row(const struct memory *memory, struct tap x, int y) {
	struct color left = fetch(memory, x.first, y);
	return x.fraction == 0 ? left
						   : combine(left, 1 - x.fraction, fetch(memory, x.second, y), x.fraction);
}

// (x, y) is a pixel of the plane's box.
static struct color sample(
	const struct virtual_plane *plane, const struct memory *memory, int x, int y) {
	int width = plane->box.width, height = plane->box.height;
	// Turn it back, a quarter at a time, and then undo the flip.
	enum wl_output_transform transform = plane->style.transform;
	int turns = (int)transform % 4;
	int quarters = transform & WL_OUTPUT_TRANSFORM_FLIPPED ? (4 - turns) % 4 : turns;
	for (int i = 0; i < quarters; i++) {
		int old_x = x, old_width = width;
		x = y;
		y = old_width - 1 - old_x;
		width = height;
		height = old_width;
	}
	x = transform & WL_OUTPUT_TRANSFORM_FLIPPED ? width - 1 - x : x;
	struct tap column = find_tap(x, width, plane->source.x, plane->source.width);
	struct tap row = find_tap(y, height, plane->source.y, plane->source.height);
	struct color color = sample_row(memory, column, row.first);
	return row.fraction == 0
		? color
		: combine(color, 1 - row.fraction, sample_row(memory, column, row.second), row.fraction);
}

static void blend_memory(const struct virtual_plane *plane, const struct memory *memory,
	struct color *screen, int width, int height) {
	const struct wlr_box *box = &plane->box;
	float opacity = 1 - plane->style.transparency;
	for (int y = max_int(box->y, 0); y < min_int(box->y + box->height, height); y++) {
		for (int x = max_int(box->x, 0); x < min_int(box->x + box->width, width); x++) {
			struct color color = sample(plane, memory, x - box->x, y - box->y);
			float alpha = plane->style.opaque ? 1 : color.a / 255;
			struct color *pixel = &screen[(size_t)y * width + x];
			*pixel = combine(color, opacity, *pixel, 1 - opacity * alpha);
		}
	}
}

static bool blend_plane(
	struct wlr_output *output, const struct virtual_plane *plane, struct color *screen) {
	void *data = NULL;
	struct memory memory = {0};
	memory.bytes = nv12_buffer_bytes(plane->buffer, &memory.stride);
	if (memory.bytes) {
		memory.chroma = memory.bytes + plane->buffer->height * memory.stride;
		blend_memory(plane, &memory, screen, output->width, output->height);
		return true;
	}
	if (wlr_buffer_begin_data_ptr_access(plane->buffer, WLR_BUFFER_DATA_PTR_ACCESS_READ, &data,
			&memory.format, &memory.stride)) {
		memory.bytes = data;
		blend_memory(plane, &memory, screen, output->width, output->height);
		wlr_buffer_end_data_ptr_access(plane->buffer);
		return true;
	}
	// Only its GPU can read a dmabuf.
	struct picture copy;
	if (!readback(output->renderer, plane->buffer, &copy)) {
		return false;
	}
	memory =
		(struct memory){(const uint8_t *)copy.pixels, (size_t)copy.width * 4, DRM_FORMAT_ARGB8888};
	blend_memory(plane, &memory, screen, output->width, output->height);
	free(copy.pixels);
	return true;
}

static uint32_t to_byte(float value, const uint16_t *gamma, int channel) {
	uint32_t byte = value < 255 ? (uint32_t)lrintf(value) : 255;
	return gamma ? gamma[channel * VIRTUAL_GAMMA_SIZE + byte] >> 8 : byte;
}

bool panel_blend(struct wlr_output *output, struct picture *picture) {
	size_t count = (size_t)output->width * output->height;
	struct color *screen = calloc(count, sizeof(*screen));
	*picture = (struct picture){output->width, output->height, malloc(count * 4)};
	struct virtual_planes planes = virtual_display_planes(output);
	bool ok = screen && picture->pixels;
	for (int underlays = 1; underlays >= 0; underlays--) {
		for (int i = 0; ok && i < planes.count; i++) {
			ok = planes.at[i].style.underlay != underlays ||
				blend_plane(output, &planes.at[i], screen);
		}
	}
	for (size_t i = 0; ok && i < count; i++) {
		picture->pixels[i] = 0xff000000 | to_byte(screen[i].r, planes.gamma, 0) << 16 |
			to_byte(screen[i].g, planes.gamma, 1) << 8 | to_byte(screen[i].b, planes.gamma, 2);
	}
	free(screen);
	if (!ok) {
		free(picture->pixels);
		picture->pixels = NULL;
	}
	return ok;
}

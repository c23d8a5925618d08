// Paints on the CPU, straight from clients' buffers. Their memory is touched only between the
// begin and end of an access, where wlroots survives a client that truncates it.
#include "renderer/painter.h"
#include "renderer/formats.h"
#include "renderer/image.h"
#include "renderer/pixman/gaussian.h"
#include "renderer/pixman/rows.h"
#include "util/alloc.h"
#include "util/number.h"
#include "util/region.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <wlr/render/pixman.h>
#include <wlr/types/wlr_buffer.h>

struct cpu {
	struct renderer base;
	pixman_image_t *scratch;

	const struct row_kernels *kernels; // may be NULL

	// During a pass:
	struct wlr_buffer *buffer;
	pixman_image_t *target;
	pixman_image_t *selected;
};

static struct cpu *cpu_from(struct renderer *renderer) {
	struct cpu *cpu = wl_container_of(renderer, cpu, base);
	return cpu;
}

static size_t image_bytes(pixman_image_t *image) {
	return (size_t)pixman_image_get_stride(image) * pixman_image_get_height(image);
}

static pixman_image_t *effect_image_create(struct renderer *renderer, int width, int height) {
	pixman_image_t *image = pixman_image_create_bits(PIXMAN_x8r8g8b8, width, height, NULL, 0);
	renderer->effect_bytes += image ? image_bytes(image) : 0;
	return image;
}

static void effect_image_destroy(struct renderer *renderer, pixman_image_t *image) {
	if (image) {
		renderer->effect_bytes -= image_bytes(image);
		pixman_image_unref(image);
	}
}

// An image over part of some pixels, or NULL if pixman cannot address them.
static pixman_image_t *view(
	pixman_format_code_t format, void *data, size_t stride, struct wlr_box box) {
	if (wlr_box_empty(&box) || stride % 4) {
		return NULL;
	}
	char *first = (char *)data + box.y * stride + (size_t)box.x * PIXMAN_FORMAT_BPP(format) / 8;
	return pixman_image_create_bits_no_clear(
		format, box.width, box.height, (void *)first, (int)stride);
}

// Begins an access to the buffer if it returns an image.
static pixman_image_t *buffer_view(
	struct wlr_buffer *buffer, uint32_t access, struct wlr_box box, bool opaque) {
	void *data = NULL;
	uint32_t drm = 0;
	size_t stride = 0;
	if (!wlr_buffer_begin_data_ptr_access(buffer, access, &data, &drm, &stride)) {
		return NULL;
	}
	const struct pixel_format *format = pixel_format_find(drm);
	pixman_image_t *image = NULL;
	if (format && (uintptr_t)data % (PIXMAN_FORMAT_BPP(format->pixman) / 8) == 0) {
		box = box_clip(box, (struct wlr_box){0, 0, buffer->width, buffer->height});
		image = view(opaque ? format->pixman_opaque : format->pixman, data, stride, box);
	}
	if (!image) {
		wlr_buffer_end_data_ptr_access(buffer);
	}
	return image;
}

static pixman_image_t *image_view(pixman_image_t *image, struct wlr_box box) {
	struct wlr_box all = {0, 0, pixman_image_get_width(image), pixman_image_get_height(image)};
	return view(pixman_image_get_format(image), pixman_image_get_data(image),
		pixman_image_get_stride(image), box_clip(box, all));
}

static bool begin(struct renderer *renderer, struct wlr_buffer *target) {
	struct cpu *cpu = cpu_from(renderer);
	cpu->buffer = target;
	cpu->target =
		buffer_view(target, WLR_BUFFER_DATA_PTR_ACCESS_READ | WLR_BUFFER_DATA_PTR_ACCESS_WRITE,
			(struct wlr_box){0, 0, target->width, target->height}, false);
	return cpu->target;
}

static void free_scratch(struct renderer *renderer) {
	struct cpu *cpu = cpu_from(renderer);
	effect_image_destroy(renderer, cpu->scratch);
	cpu->scratch = NULL;
}

static bool select_picture(struct renderer *renderer, bool scratch) {
	struct cpu *cpu = cpu_from(renderer);
	int width = cpu->scratch ? pixman_image_get_width(cpu->scratch) : 0;
	int height = cpu->scratch ? pixman_image_get_height(cpu->scratch) : 0;
	if (scratch && (width < cpu->buffer->width || height < cpu->buffer->height)) {
		free_scratch(renderer);
		cpu->scratch = effect_image_create(
			renderer, max_int(width, cpu->buffer->width), max_int(height, cpu->buffer->height));
	}
	cpu->selected = scratch ? cpu->scratch : cpu->target;
	return cpu->selected;
}

static bool make_backdrop(struct renderer *renderer, struct backdrop *backdrop) {
	if (!backdrop->pixels) {
		backdrop->pixels =
			effect_image_create(renderer, backdrop->cells.width, backdrop->cells.height);
	}
	return backdrop->pixels;
}

static bool select_backdrop(struct renderer *renderer, struct backdrop *backdrop) {
	cpu_from(renderer)->selected = make_backdrop(renderer, backdrop) ? backdrop->pixels : NULL;
	return backdrop->pixels;
}

static uint16_t channel(float value) {
	return (uint16_t)(lroundf(value * 255) * 257);
}

static pixman_color_t pixman_color(const float color[static 4]) {
	return (pixman_color_t){
		channel(color[0]), channel(color[1]), channel(color[2]), channel(color[3])};
}

static void clear(
	struct renderer *renderer, const float color[static 4], const pixman_region32_t *region) {
	pixman_color_t fill = pixman_color(color);
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(region, &count);
	pixman_image_fill_boxes(PIXMAN_OP_SRC, cpu_from(renderer)->selected, &fill, count, rects);
}

static void apply_mapping(pixman_image_t *image, const struct brush *brush) {
	const double *m = brush->mapping.m;
	struct pixman_f_transform exact = {{
		{m[0], m[1], m[2] - brush->limits.x},
		{m[3], m[4], m[5] - brush->limits.y},
		{0, 0, 1},
	}};
	struct pixman_transform fixed;
	if (pixman_transform_from_pixman_f_transform(&fixed, &exact)) {
		pixman_image_set_transform(image, &fixed);
	}
	pixman_image_set_filter(
		image, brush->smooth ? PIXMAN_FILTER_BILINEAR : PIXMAN_FILTER_NEAREST, NULL, 0);
	pixman_image_set_repeat(image, brush->smooth ? PIXMAN_REPEAT_PAD : PIXMAN_REPEAT_NONE);
}

// Sets `*accessed` if the caller must end an access to that buffer.
static pixman_image_t *open_source(
	const struct brush *brush, bool opaque, struct wlr_buffer **accessed) {
	pixman_image_t *image = NULL;
	if (brush->backdrop) {
		image = image_view(brush->backdrop->pixels, brush->limits);
	} else if (brush->image && brush->image->buffer) {
		image = buffer_view(
			brush->image->buffer, WLR_BUFFER_DATA_PTR_ACCESS_READ, brush->limits, opaque);
		*accessed = image ? brush->image->buffer : NULL;
	} else if (brush->image && brush->image->texture) {
		image = image_view(wlr_pixman_texture_get_image(brush->image->texture), brush->limits);
	}
	if (image) {
		apply_mapping(image, brush);
		return image;
	}
	// An image that cannot be read is painted in the layer's colour, which is transparent.
	pixman_color_t color = pixman_color(brush->color);
	color.alpha = opaque ? 0xffff : color.alpha;
	return allocated(pixman_image_create_solid_fill(&color));
}

// NULL where the source is painted at full strength.
static pixman_image_t *make_mask(const struct shape *shape, float opacity, struct wlr_box box) {
	if (!shape) {
		pixman_color_t color = {.alpha = channel(opacity)};
		return opacity < 1 ? allocated(pixman_image_create_solid_fill(&color)) : NULL;
	}
	pixman_image_t *mask =
		allocated(pixman_image_create_bits_no_clear(PIXMAN_a8, box.width, box.height, NULL, 0));
	uint8_t *row = (uint8_t *)pixman_image_get_data(mask);
	for (int y = 0; y < box.height; y++, row += pixman_image_get_stride(mask)) {
		for (int x = 0; x < box.width; x++) {
			row[x] = channel(shape_coverage(shape, box.x + x, box.y + y) * opacity) >> 8;
		}
	}
	return mask;
}

static bool has_plain_pixels(pixman_image_t *image) {
	pixman_format_code_t format = pixman_image_get_format(image);
	return format == PIXMAN_a8r8g8b8 || format == PIXMAN_x8r8g8b8;
}

static struct rows rows_at(pixman_image_t *image, int x, int y) {
	size_t stride = pixman_image_get_stride(image) / sizeof(uint32_t);
	return (struct rows){pixman_image_get_data(image) + y * stride + x, stride};
}

// Whether the kernels can paint `source`: pixel for pixel, and with all of the brush's box in it.
static bool suits_kernels(
	const struct cpu *cpu, const struct brush *brush, pixman_image_t *source) {
	const double *m = brush->mapping.m;
	return cpu->kernels && has_plain_pixels(source) && has_plain_pixels(cpu->selected) &&
		brush->opacity == 1 && m[0] == 1 && m[4] == 1 && m[2] == brush->limits.x &&
		m[5] == brush->limits.y && pixman_image_get_width(source) >= brush->origin.width &&
		pixman_image_get_height(source) >= brush->origin.height;
}

static void run_kernel(const struct cpu *cpu, void (*kernel)(const struct row_job *),
	const struct brush *brush, pixman_image_t *source, const struct brush *beneath,
	const pixman_region32_t *region) {
	struct row_job job = {
		.color = 0xff000000, .final = brush->final && cpu->selected == cpu->target};
	for (int i = 0; beneath && i < 3; i++) {
		job.color |= (uint32_t)(channel(beneath->color[i]) >> 8) << (16 - 8 * i);
	}
	struct wlr_box canvas = {
		0, 0, pixman_image_get_width(cpu->selected), pixman_image_get_height(cpu->selected)};
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(region, &count);
	for (int i = 0; i < count; i++) {
		struct wlr_box box = box_clip(box_clip(box_from_rect(&rects[i]), brush->origin), canvas);
		if (wlr_box_empty(&box)) {
			continue;
		}
		job.target = rows_at(cpu->selected, box.x, box.y);
		job.source = rows_at(source, box.x - brush->origin.x, box.y - brush->origin.y);
		if (beneath && beneath->backdrop) {
			job.beneath = rows_at(beneath->backdrop->pixels, box.x, box.y);
		}
		job.width = box.width;
		job.height = box.height;
		kernel(&job);
	}
}

static void close_source(pixman_image_t *source, struct wlr_buffer *accessed) {
	pixman_image_unref(source);
	if (accessed) {
		wlr_buffer_end_data_ptr_access(accessed);
	}
}

static void composite(const struct cpu *cpu, const struct brush *brush, pixman_image_t *source,
	enum stroke stroke, const struct shape *shape, const pixman_region32_t *region) {
	pixman_op_t blend = brush->erases ? PIXMAN_OP_OUT_REVERSE : PIXMAN_OP_OVER;
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(region, &count);
	for (int i = 0; i < count; i++) {
		struct wlr_box box = box_from_rect(&rects[i]);
		pixman_image_t *mask =
			make_mask(stroke == STROKE_CORNER ? shape : NULL, brush->opacity, box);
		pixman_image_composite32(stroke == STROKE_OPAQUE ? PIXMAN_OP_SRC : blend, source, mask,
			cpu->selected, box.x - brush->origin.x, box.y - brush->origin.y, 0, 0, box.x, box.y,
			box.width, box.height);
		if (mask) {
			pixman_image_unref(mask);
		}
	}
}

static void paint(struct renderer *renderer, const struct brush *brush, enum stroke stroke,
	const struct shape *shape, const pixman_region32_t *region) {
	struct cpu *cpu = cpu_from(renderer);
	struct wlr_buffer *accessed = NULL;
	pixman_image_t *source = open_source(brush, stroke == STROKE_OPAQUE, &accessed);
	if (stroke != STROKE_CORNER && suits_kernels(cpu, brush, source)) {
		bool opaque = pixman_image_get_format(source) == PIXMAN_x8r8g8b8 || stroke == STROKE_OPAQUE;
		run_kernel(
			cpu, opaque ? cpu->kernels->copy : cpu->kernels->blend, brush, source, NULL, region);
	} else {
		composite(cpu, brush, source, stroke, shape, region);
	}
	close_source(source, accessed);
}

static bool paint_both(struct renderer *renderer, const struct brush *brush,
	const struct brush *beneath, const pixman_region32_t *region) {
	struct cpu *cpu = cpu_from(renderer);
	struct wlr_buffer *accessed = NULL;
	pixman_image_t *source = open_source(brush, false, &accessed);
	bool suits =
		suits_kernels(cpu, brush, source) && pixman_image_get_format(source) == PIXMAN_a8r8g8b8;
	if (suits) {
		run_kernel(cpu, cpu->kernels->blend_over, brush, source, beneath, region);
	}
	close_source(source, accessed);
	return suits;
}

static bool blur(struct renderer *renderer, struct backdrop *backdrop,
	const struct blur_kernel *kernel, struct wlr_box cells, struct wlr_box source) {
	struct cpu *cpu = cpu_from(renderer);
	return make_backdrop(renderer, backdrop) &&
		gaussian_blur(cpu->scratch, cpu->buffer->width, cpu->buffer->height, kernel, source, cells,
			backdrop->pixels, backdrop->cells);
}

static bool end(struct renderer *renderer, const pixman_region32_t *damage) {
	struct cpu *cpu = cpu_from(renderer);
	pixman_image_unref(cpu->target);
	wlr_buffer_end_data_ptr_access(cpu->buffer);
	return true;
}

static void free_backdrop(struct renderer *renderer, struct backdrop *backdrop) {
	effect_image_destroy(renderer, backdrop->pixels);
	backdrop->pixels = NULL;
}

static void destroy(struct renderer *renderer) {
	wlr_renderer_destroy(renderer->importer);
	free(cpu_from(renderer));
}

static const struct painter painter = {
	.begin = begin,
	.select = select_picture,
	.select_backdrop = select_backdrop,
	.clear = clear,
	.paint = paint,
	.paint_both = paint_both,
	.blur = blur,
	.end = end,
	.free_backdrop = free_backdrop,
	.free_scratch = free_scratch,
	.destroy = destroy,
};

struct renderer *pixman_renderer_create(void) {
	struct cpu *cpu = xcalloc(1, sizeof(*cpu));
	cpu->base = (struct renderer){
		.name = "pixman",
		.importer = allocated(wlr_pixman_renderer_create()),
		.painter = &painter,
	};
	snprintf(cpu->base.driver, sizeof(cpu->base.driver), "pixman %s", pixman_version_string());
	cpu->kernels = row_kernels_find();
	return &cpu->base;
}

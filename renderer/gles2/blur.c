// The blur, on GLES2.
#include "renderer/gles2/gles2.h"
#include "util/alloc.h"
#include "util/region.h"

#include <stdlib.h>
#include <wlr/types/wlr_buffer.h>

// Fills `box` of the bound canvas from `source`.
static void run(struct gles2 *gles2, const struct program *program, const struct canvas *source,
	const struct brush *brush, struct wlr_box box) {
	gles2_set_source(program, GL_TEXTURE_2D, source->texture, source->width, source->height, brush);
	pixman_region32_t region;
	region_init_box(&region, box);
	gles2_fill(gles2, program, &region);
	pixman_region32_fini(&region);
}

// Averages the scratch picture down to cells, halving it `shift` times.
static bool shrink(struct gles2 *gles2, struct wlr_box target, int shift, struct wlr_box cells) {
	const struct program *program = program_use(&gles2->programs, PROGRAM_TEXTURE, false);
	if (!program) {
		return false;
	}
	glUniform1f(program->least_alpha, 1);
	glUniform1f(program->opacity, 1);
	for (int level = 1; level <= shift; level++) {
		struct wlr_box grid = blur_cells(target, level);
		if (!canvas_bind(gles2, &gles2->halves[level], grid.width, grid.height)) {
			return false;
		}
		struct brush brush = {
			.mapping = {{2, 0, 0, 0, 2, 0}},
			.limits = blur_cells(target, level - 1),
			.smooth = true,
		};
		int up = shift - level;
		struct wlr_box box = {cells.x << up, cells.y << up, cells.width << up, cells.height << up};
		run(gles2, program, &gles2->halves[level - 1], &brush, box_clip(box, grid));
	}
	return true;
}

bool gles2_select_backdrop(struct renderer *renderer, struct backdrop *backdrop) {
	if (!backdrop->pixels) {
		backdrop->pixels = xcalloc(1, sizeof(struct canvas));
	}
	if (!canvas_bind(gles2_from(renderer), backdrop->pixels, backdrop->cells.width,
			backdrop->cells.height)) {
		gles2_free_backdrop(renderer, backdrop);
		return false;
	}
	return true;
}

bool gles2_blur(struct renderer *renderer, struct backdrop *backdrop,
	const struct blur_kernel *kernel, struct wlr_box cells, struct wlr_box source) {
	struct gles2 *gles2 = gles2_from(renderer);
	struct wlr_box target = {0, 0, gles2->target->width, gles2->target->height};
	struct wlr_box grid = blur_cells(target, kernel->shift);
	glDisable(GL_BLEND);
	if (!shrink(gles2, target, kernel->shift, source)) {
		return false;
	}

	const struct program *program = program_use(&gles2->programs, PROGRAM_GAUSSIAN, false);
	struct canvas *rows = &gles2->rows[kernel->shift];
	if (!program || !canvas_bind(gles2, rows, grid.width, grid.height)) {
		return false;
	}
	glUniform1i(program->taps, kernel->taps);
	glUniform1fv(program->weights, LENGTH(kernel->weights), kernel->weights);
	glUniform2f(program->direction, 1, 0);
	struct brush brush = {.mapping = {{1, 0, 0, 0, 1, 0}}, .limits = grid};
	run(gles2, program, &gles2->halves[kernel->shift], &brush,
		(struct wlr_box){cells.x, source.y, cells.width, source.height});

	if (!gles2_select_backdrop(renderer, backdrop)) {
		return false;
	}
	glUniform2f(program->direction, 0, 1);
	brush.origin = (struct wlr_box){.x = -backdrop->cells.x, .y = -backdrop->cells.y};
	cells.x -= backdrop->cells.x;
	cells.y -= backdrop->cells.y;
	run(gles2, program, rows, &brush, cells);
	return true;
}

void gles2_free_backdrop(struct renderer *renderer, struct backdrop *backdrop) {
	if (backdrop->pixels) {
		gles2_enter(gles2_from(renderer));
		canvas_finish(gles2_from(renderer), backdrop->pixels);
		free(backdrop->pixels);
		backdrop->pixels = NULL;
	}
}

void gles2_free_scratch(struct renderer *renderer) {
	struct gles2 *gles2 = gles2_from(renderer);
	gles2_enter(gles2);
	for (size_t i = 0; i < LENGTH(gles2->halves); i++) {
		canvas_finish(gles2, &gles2->halves[i]);
		canvas_finish(gles2, &gles2->rows[i]);
	}
}

// On a GPU the target is a dmabuf and is drawn into directly. A target in plain memory is drawn
// into a staging texture, and the damage is read back.
#include "renderer/gles2/gles2.h"
#include "renderer/image.h"
#include "util/region.h"

#include <GLES2/gl2ext.h>
#include <drm_fourcc.h>
#include <stdlib.h>
#include <wlr/render/gles2.h>
#include <wlr/render/pixman.h>
#include <wlr/types/wlr_buffer.h>

#define PACK_ROW_LENGTH 0x0D02 // of GL_NV_pack_subimage, which the headers leave out

static bool was_reset(struct gles2 *gles2) {
	if (!gles2->get_reset_status || gles2->get_reset_status() == GL_NO_ERROR) {
		return false;
	}
	wl_signal_emit_mutable(&gles2->base.importer->events.lost, NULL);
	return true;
}

// A wlr_render_pass would only set state that we set again, and push debug groups.
static bool begin(struct renderer *renderer, struct wlr_buffer *target) {
	struct gles2 *gles2 = gles2_from(renderer);
	if (!gles2_enter(gles2)) {
		return false;
	}
	gles2->target = target;
	gles2->direct = 0;
	struct wlr_dmabuf_attributes dmabuf;
	if (renderer->on_gpu && wlr_buffer_get_dmabuf(target, &dmabuf)) {
		gles2->direct =
			was_reset(gles2) ? 0 : wlr_gles2_renderer_get_buffer_fbo(renderer->importer, target);
		if (!gles2->direct) {
			return false;
		}
	}
	glDisable(GL_SCISSOR_TEST);
	glDisable(GL_DITHER);
	glActiveTexture(GL_TEXTURE0);
	return true;
}

static bool select_canvas(struct renderer *renderer, bool scratch) {
	struct gles2 *gles2 = gles2_from(renderer);
	int width = gles2->target->width, height = gles2->target->height;
	if (scratch || !gles2->direct) {
		return canvas_bind(gles2, scratch ? &gles2->halves[0] : &gles2->staging, width, height);
	}
	glBindFramebuffer(GL_FRAMEBUFFER, gles2->direct);
	glViewport(0, 0, width, height);
	gles2->width = width;
	gles2->height = height;
	return true;
}

void gles2_fill(
	struct gles2 *gles2, const struct program *program, const pixman_region32_t *region) {
	gles2->base.work.draw_calls += program_fill(program, gles2->width, gles2->height, region);
	gles2->base.work.shaded_pixels += region_area(region);
}

static void clear(
	struct renderer *renderer, const float color[static 4], const pixman_region32_t *region) {
	struct gles2 *gles2 = gles2_from(renderer);
	const struct program *program = program_use(&gles2->programs, PROGRAM_SOLID, false);
	if (program) {
		glDisable(GL_BLEND);
		glUniform4fv(program->color, 1, color);
		glUniform1f(program->least_alpha, 0);
		glUniform1f(program->opacity, 1);
		gles2_fill(gles2, program, region);
	}
}

void gles2_set_source(const struct program *program, GLenum target, GLuint texture, int width,
	int height, const struct brush *brush) {
	glBindTexture(target, texture);
	GLint filter = brush->smooth ? GL_LINEAR : GL_NEAREST;
	glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
	glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
	const double *m = brush->mapping.m;
	glUniform2f(program->origin, (float)brush->origin.x, (float)brush->origin.y);
	glUniform3f(
		program->row_s, (float)(m[0] / width), (float)(m[1] / width), (float)(m[2] / width));
	glUniform3f(
		program->row_t, (float)(m[3] / height), (float)(m[4] / height), (float)(m[5] / height));
	pixman_box32_t limits = box_to_rect(&brush->limits);
	glUniform4f(program->limits, (float)((limits.x1 + 0.5) / width),
		(float)((limits.y1 + 0.5) / height), (float)((limits.x2 - 0.5) / width),
		(float)((limits.y2 - 0.5) / height));
}

// Without a GPU, wlroots keeps cursor pictures for pixman.
static struct wlr_texture *copy_of_pixman_texture(
	struct gles2 *gles2, struct wlr_texture *texture) {
	pixman_image_t *image = wlr_pixman_texture_get_image(texture);
	if (pixman_image_get_format(image) != PIXMAN_a8r8g8b8) {
		return NULL;
	}
	return wlr_texture_from_pixels(gles2->base.importer, DRM_FORMAT_ARGB8888,
		pixman_image_get_stride(image), texture->width, texture->height,
		pixman_image_get_data(image));
}

struct source {
	enum program_kind kind;
	struct wlr_gles2_texture_attribs gl;
	int width, height;
	struct wlr_texture *temporary;
};

static struct source find_source(struct gles2 *gles2, const struct brush *brush) {
	struct source source = {.kind = PROGRAM_SOLID, .gl.has_alpha = true};
	if (brush->backdrop) {
		const struct canvas *canvas = brush->backdrop->pixels;
		return (struct source){
			.kind = PROGRAM_TEXTURE,
			.gl = {.target = GL_TEXTURE_2D, .tex = canvas->texture},
			.width = canvas->width,
			.height = canvas->height,
		};
	}
	struct wlr_buffer *buffer = brush->image ? brush->image->buffer : NULL;
	GLuint yuv = buffer ? gles2_yuv_texture(gles2, buffer) : 0;
	if (yuv) {
		return (struct source){
			PROGRAM_EXTERNAL, {GL_TEXTURE_EXTERNAL_OES, yuv}, buffer->width, buffer->height};
	}
	// An image that cannot be imported is painted in the layer's colour, which is transparent.
	struct wlr_texture *texture =
		brush->image ? image_upload(brush->image, gles2->base.importer) : NULL;
	if (texture && wlr_texture_is_pixman(texture)) {
		texture = source.temporary = copy_of_pixman_texture(gles2, texture);
	}
	if (texture) {
		wlr_gles2_texture_get_attribs(texture, &source.gl);
		source.kind = source.gl.target == GL_TEXTURE_2D ? PROGRAM_TEXTURE : PROGRAM_EXTERNAL;
		source.width = (int)texture->width;
		source.height = (int)texture->height;
	}
	return source;
}

static void paint(struct renderer *renderer, const struct brush *brush, enum stroke stroke,
	const struct shape *shape, const pixman_region32_t *region) {
	struct gles2 *gles2 = gles2_from(renderer);
	struct source source = find_source(gles2, brush);
	const struct program *program =
		program_use(&gles2->programs, source.kind, stroke == STROKE_CORNER);
	if (program) {
		if (source.kind == PROGRAM_SOLID) {
			glUniform4fv(program->color, 1, brush->color);
		} else {
			gles2_set_source(
				program, source.gl.target, source.gl.tex, source.width, source.height, brush);
		}
		if (stroke == STROKE_CORNER) {
			float half_width = (float)shape->box.width / 2,
				  half_height = (float)shape->box.height / 2;
			glUniform4f(program->shape, (float)shape->box.x + half_width,
				(float)shape->box.y + half_height, half_width, half_height);
			glUniform2f(program->radii, shape->radius, shape_hole_radius(shape));
			glUniform1f(program->softness, shape->soft ? (float)shape->ring : 0);
		}
		if (stroke == STROKE_OPAQUE) {
			glDisable(GL_BLEND);
		} else {
			glEnable(GL_BLEND);
			glBlendFunc(brush->erases ? GL_ZERO : GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
		}
		glUniform1f(program->least_alpha, stroke == STROKE_OPAQUE || !source.gl.has_alpha ? 1 : 0);
		glUniform1f(program->opacity, brush->opacity);
		gles2_fill(gles2, program, region);
	}
	wlr_texture_destroy(source.temporary);
}

static bool read_back(struct wlr_buffer *target, const pixman_region32_t *damage) {
	void *data = NULL;
	uint32_t format = 0;
	size_t stride = 0;
	if (!wlr_buffer_begin_data_ptr_access(
			target, WLR_BUFFER_DATA_PTR_ACCESS_WRITE, &data, &format, &stride)) {
		return false;
	}
	bool ok = format == DRM_FORMAT_ARGB8888 || format == DRM_FORMAT_XRGB8888;
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(damage, &count);
	// Only Mesa gets here, and it has both extensions.
	glPixelStorei(PACK_ROW_LENGTH, (GLint)(stride / 4));
	for (int i = 0; ok && i < count; i++) {
		struct wlr_box box = box_from_rect(&rects[i]);
		glReadPixels(box.x, box.y, box.width, box.height, GL_BGRA_EXT, GL_UNSIGNED_BYTE,
			(char *)data + box.y * stride + (size_t)box.x * 4);
	}
	glPixelStorei(PACK_ROW_LENGTH, 0);
	wlr_buffer_end_data_ptr_access(target);
	return ok;
}

static bool end(struct renderer *renderer, const pixman_region32_t *damage) {
	struct gles2 *gles2 = gles2_from(renderer);
	if (gles2->direct) {
		gles2->fence.outdated = true;
		glFlush();
		return true;
	}
	return damage && read_back(gles2->target, damage);
}

static void destroy(struct renderer *renderer) {
	struct gles2 *gles2 = gles2_from(renderer);
	gles2_enter(gles2);
	canvas_finish(gles2, &gles2->staging);
	gles2_free_yuv_textures(gles2);
	gles2_fence_finish(&gles2->fence);
	programs_finish(&gles2->programs);
	wlr_renderer_destroy(renderer->importer);
	free(gles2);
}

const struct painter gles2_painter = {
	.begin = begin,
	.select = select_canvas,
	.select_backdrop = gles2_select_backdrop,
	.clear = clear,
	.paint = paint,
	.blur = gles2_blur,
	.end = end,
	.get_fence = gles2_get_fence,
	.free_backdrop = gles2_free_backdrop,
	.free_scratch = gles2_free_scratch,
	.destroy = destroy,
};

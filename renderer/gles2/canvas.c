// Textures that can be drawn into.
#include "renderer/gles2/gles2.h"
#include "util/number.h"

#include <GLES2/gl2ext.h>
#include <wlr/util/log.h>

static size_t effect_bytes(const struct gles2 *gles2, const struct canvas *canvas) {
	return canvas == &gles2->staging ? 0 : (size_t)4 * canvas->width * canvas->height;
}

void canvas_finish(struct gles2 *gles2, struct canvas *canvas) {
	gles2->base.effect_bytes -= effect_bytes(gles2, canvas);
	glDeleteFramebuffers(1, &canvas->framebuffer);
	glDeleteTextures(1, &canvas->texture);
	*canvas = (struct canvas){0};
}

static bool canvas_init(struct gles2 *gles2, struct canvas *canvas, int width, int height) {
	*canvas = (struct canvas){.width = width, .height = height};
	gles2->base.effect_bytes += effect_bytes(gles2, canvas);
	// Staging has the byte order of the buffers that it is copied into.
	GLenum format = canvas == &gles2->staging ? GL_BGRA_EXT : GL_RGBA;
	glGenTextures(1, &canvas->texture);
	glBindTexture(GL_TEXTURE_2D, canvas->texture);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
	glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
	glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0, format, GL_UNSIGNED_BYTE, NULL);
	glGenFramebuffers(1, &canvas->framebuffer);
	glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
	glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, canvas->texture, 0);
	if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
		wlr_log(WLR_ERROR, "Cannot draw into a %dx%d texture", width, height);
		canvas_finish(gles2, canvas);
		return false;
	}
	return true;
}

bool canvas_bind(struct gles2 *gles2, struct canvas *canvas, int width, int height) {
	if (canvas->width < width || canvas->height < height) {
		width = max_int(width, canvas->width);
		height = max_int(height, canvas->height);
		canvas_finish(gles2, canvas);
		if (!canvas_init(gles2, canvas, width, height)) {
			return false;
		}
	}
	glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
	gles2->width = canvas->width;
	gles2->height = canvas->height;
	glViewport(0, 0, canvas->width, canvas->height);
	return true;
}

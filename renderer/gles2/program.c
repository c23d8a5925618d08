// The shader programs, compiled ahead or when first used.
#include "renderer/gles2/program.h"

#include "gaussian.frag.h"
#include "layer.frag.h"
#include "region.vert.h"
#include "renderer/blur.h"
#include "util/number.h"

#include <stdio.h>
#include <string.h>
#include <wlr/util/log.h>

#define POSITION_ATTRIBUTE 0
#define BATCH 64

static void attach_shader(GLuint program, GLenum type, const char *defines, const char *text) {
	GLuint shader = glCreateShader(type);
	glShaderSource(shader, 2, (const char *[]){defines, text}, NULL);
	glCompileShader(shader);
	GLint compiled = GL_FALSE;
	glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
	if (!compiled) {
		char log[512] = "";
		glGetShaderInfoLog(shader, sizeof(log), NULL, log);
		wlr_log(WLR_ERROR, "A shader does not compile: %s", log);
	}
	glAttachShader(program, shader);
	glDeleteShader(shader);
}

static struct program build(enum program_kind kind, bool corner) {
	char defines[128];
	snprintf(defines, sizeof(defines),
		"#define EXTERNAL %d\n#define SOLID %d\n#define CORNER %d\n#define MAX_TAPS %d\n",
		kind == PROGRAM_EXTERNAL, kind == PROGRAM_SOLID, corner, BLUR_MAX_TAPS);
	GLuint id = glCreateProgram();
	attach_shader(id, GL_VERTEX_SHADER, defines, region_vert);
	attach_shader(
		id, GL_FRAGMENT_SHADER, defines, kind == PROGRAM_GAUSSIAN ? gaussian_frag : layer_frag);
	glBindAttribLocation(id, POSITION_ATTRIBUTE, "position");
	glLinkProgram(id);
	GLint linked = GL_FALSE;
	glGetProgramiv(id, GL_LINK_STATUS, &linked);
	if (!linked) {
		wlr_log(WLR_ERROR, "A shader program does not link");
		glDeleteProgram(id);
		return (struct program){.failed = true};
	}
	return (struct program){
		.id = id,
		.size = glGetUniformLocation(id, "size"),
		.origin = glGetUniformLocation(id, "origin"),
		.row_s = glGetUniformLocation(id, "row_s"),
		.row_t = glGetUniformLocation(id, "row_t"),
		.limits = glGetUniformLocation(id, "limits"),
		.color = glGetUniformLocation(id, "color"),
		.least_alpha = glGetUniformLocation(id, "least_alpha"),
		.opacity = glGetUniformLocation(id, "opacity"),
		.shape = glGetUniformLocation(id, "shape"),
		.radii = glGetUniformLocation(id, "radii"),
		.softness = glGetUniformLocation(id, "softness"),
		.direction = glGetUniformLocation(id, "direction"),
		.taps = glGetUniformLocation(id, "taps"),
		.weights = glGetUniformLocation(id, "weights"),
	};
}

const struct program *program_use(struct programs *programs, enum program_kind kind, bool corner) {
	struct program *program = &programs->at[kind][corner];
	if (!program->id && !program->failed) {
		*program = build(kind, corner);
	}
	glUseProgram(program->id);
	return program->failed ? NULL : program;
}

void programs_prepare(struct programs *programs) {
	for (int corner = 0; corner < 2; corner++) {
		program_use(programs, PROGRAM_SOLID, corner);
		program_use(programs, PROGRAM_TEXTURE, corner);
	}
	program_use(programs, PROGRAM_GAUSSIAN, false);
}

void programs_finish(struct programs *programs) {
	for (int kind = 0; kind < PROGRAM_KINDS; kind++) {
		glDeleteProgram(programs->at[kind][0].id);
		glDeleteProgram(programs->at[kind][1].id);
	}
}

int program_fill(
	const struct program *program, int width, int height, const pixman_region32_t *region) {
	glUniform2f(program->size, (float)width, (float)height);
	GLfloat vertices[BATCH][12];
	glVertexAttribPointer(POSITION_ATTRIBUTE, 2, GL_FLOAT, GL_FALSE, 0, vertices);
	glEnableVertexAttribArray(POSITION_ATTRIBUTE);
	int count = 0;
	const pixman_box32_t *rects = pixman_region32_rectangles(region, &count);
	for (int first = 0; first < count; first += BATCH) {
		int batch = min_int(count - first, BATCH);
		for (int i = 0; i < batch; i++) {
			const pixman_box32_t *rect = &rects[first + i];
			GLfloat x1 = (float)rect->x1, y1 = (float)rect->y1;
			GLfloat x2 = (float)rect->x2, y2 = (float)rect->y2;
			const GLfloat triangles[12] = {x1, y1, x2, y1, x1, y2, x2, y1, x2, y2, x1, y2};
			memcpy(vertices[i], triangles, sizeof(triangles));
		}
		glDrawArrays(GL_TRIANGLES, 0, 6 * batch);
	}
	glDisableVertexAttribArray(POSITION_ATTRIBUTE);
	return (count + BATCH - 1) / BATCH;
}

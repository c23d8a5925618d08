// The shader programs, compiled ahead or when first used.
#pragma once

#include <GLES2/gl2.h>
#include <pixman.h>
#include <stdbool.h>

enum program_kind {
	PROGRAM_TEXTURE,
	PROGRAM_EXTERNAL,
	PROGRAM_SOLID,
	PROGRAM_GAUSSIAN,
	PROGRAM_KINDS,
};

struct program {
	GLuint id;
	bool failed;
	// Uniforms; -1, which GL ignores, for those that the program lacks.
	GLint size, origin, row_s, row_t, limits;
	GLint color, least_alpha, opacity, shape, radii, softness;
	GLint direction, taps, weights;
};

struct programs {
	struct program at[PROGRAM_KINDS][2];
};

// Makes a program current. NULL if it does not compile.
const struct program *program_use(struct programs *programs, enum program_kind kind, bool corner);
// Compiles all but those for external textures, which a driver may lack, so that no frame waits.
void programs_prepare(struct programs *programs);
void programs_finish(struct programs *programs);

// Runs the current program over `region`, in a framebuffer of the given size.
// Returns the number of draw calls.
int program_fill(
	const struct program *program, int width, int height, const pixman_region32_t *region);

// Preloaded into any compositor or client, it counts what emulation does not distort. GPU_COUNTERS
// names a file that gets the counts as they change, in the order of `enum counter`.
#include <dlfcn.h>
#include <drm.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

enum counter {
	GL_CALLS,
	DRAWS,
	FLUSHES,
	IOCTLS,
	UPLOADED, // bytes, at four for a pixel
	IMPORTS,
	FRAMEBUFFERS, // GL's and KMS's
	TEST_COMMITS,
	COMPILES,
	COUNTERS,
};

static uint64_t unshared[COUNTERS], *counts = unshared;

// Its children are not counted.
__attribute__((constructor)) static void share_counts(void) {
	const char *path = getenv("GPU_COUNTERS");
	int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
	if (fd >= 0) {
		void *shared = mmap(NULL, sizeof(unshared), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
		counts = shared == MAP_FAILED ? unshared : shared;
		close(fd);
		unsetenv("GPU_COUNTERS");
	}
}

// On x86-64 this passes on the arguments of any of these functions, so one form serves them all.
#define PARAMETERS                                                                                 \
	long a, long b, long c, long d, long e, long f, long g, long h, long i, double w, double x,    \
		double y, double z
#define ARGUMENTS a, b, c, d, e, f, g, h, i, w, x, y, z
typedef long (*any_func)(PARAMETERS);

#define COUNT_AS(name, counter, amount)                                                            \
	long name(PARAMETERS);                                                                         \
	long name(PARAMETERS) {                                                                        \
		static any_func real;                                                                      \
		real = real ? real : (any_func)dlsym(RTLD_NEXT, #name);                                    \
		counts[GL_CALLS]++;                                                                        \
		counts[counter] += (amount);                                                               \
		return real(ARGUMENTS);                                                                    \
	}
#define COUNT(name) COUNT_AS(name, GL_CALLS, 0)

COUNT_AS(glCompileShader, COMPILES, 1)
COUNT_AS(glDrawArrays, DRAWS, 1)
COUNT_AS(glDrawElements, DRAWS, 1)
COUNT_AS(glFinish, FLUSHES, 1)
COUNT_AS(glFlush, FLUSHES, 1)
COUNT_AS(glGenFramebuffers, FRAMEBUFFERS, 1)
COUNT_AS(glTexImage2D, UPLOADED, i ? (uint64_t)4 * (int)d *(int)e : 0)
COUNT_AS(glTexSubImage2D, UPLOADED, (uint64_t)4 * (int)e * (int)f)
COUNT(glActiveTexture)
COUNT(glBindBuffer)
COUNT(glBindFramebuffer)
COUNT(glBindTexture)
COUNT(glBlendFunc)
COUNT(glBlitFramebuffer)
COUNT(glClear)
COUNT(glClearColor)
COUNT(glDeleteTextures)
COUNT(glDisable)
COUNT(glDisableVertexAttribArray)
COUNT(glEnable)
COUNT(glEnableVertexAttribArray)
COUNT(glGenTextures)
COUNT(glGetError)
COUNT(glGetIntegerv)
COUNT(glPixelStorei)
COUNT(glScissor)
COUNT(glTexParameteri)
COUNT(glUniform1f)
COUNT(glUniform1fv)
COUNT(glUniform1i)
COUNT(glUniform2f)
COUNT(glUniform3f)
COUNT(glUniform4f)
COUNT(glUniform4fv)
COUNT(glUniformMatrix3fv)
COUNT(glUniformMatrix4fv)
COUNT(glUseProgram)
COUNT(glVertexAttribPointer)
COUNT(glViewport)

static any_func real_create_image;

static long create_image(PARAMETERS) {
	counts[IMPORTS]++;
	return real_create_image(ARGUMENTS);
}

any_func eglGetProcAddress(const char *name);
any_func eglGetProcAddress(const char *name) {
	any_func found = ((any_func(*)(const char *))dlsym(RTLD_NEXT, "eglGetProcAddress"))(name);
	if (found && strcmp(name, "eglCreateImageKHR") == 0) {
		real_create_image = found;
		return create_image;
	}
	return found;
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved
int ioctl(int fd, unsigned long request, ...) {
	static int (*real)(int, unsigned long, void *);
	real = real ? real : (int (*)(int, unsigned long, void *))dlsym(RTLD_NEXT, "ioctl");
	va_list rest;
	va_start(rest, request);
	void *data = va_arg(rest, void *);
	va_end(rest);
	counts[IOCTLS]++;
	counts[IMPORTS] += request == DRM_IOCTL_PRIME_FD_TO_HANDLE;
	counts[FRAMEBUFFERS] += request == DRM_IOCTL_MODE_ADDFB2;
	counts[TEST_COMMITS] += request == DRM_IOCTL_MODE_ATOMIC &&
		((struct drm_mode_atomic *)data)->flags & DRM_MODE_ATOMIC_TEST_ONLY;
	return real(fd, request, data);
}

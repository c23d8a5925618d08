// Preloaded into Scrim in a guest, between its hook and libdrm.
//
// KMS_FAULT names a file that holds a kind of request and a count. That many such requests fail,
// and then the file is removed. The kinds are "commit", "test", "modeset" for either with leave to
// change the mode, "gamma" for the making of a gamma table, and "reset" for a GPU reset.
//
// KMS_TRACE names a file that gets a line for each request while it exists: the flags, how many
// properties wlroots has added, how many there are, and the result.
//
// KMS_LEGACY is the number of a card that refuses atomic commits.
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define REAL(name) (*(__typeof__(name) **)&(void *){dlsym(RTLD_NEXT, #name)})

static int added_by_wlroots;

static int open_named(const char *variable, int flags) {
	const char *path = getenv(variable);
	return path ? open(path, flags | O_CLOEXEC) : -1;
}

static bool is_to_fail(const char *kind) {
	char text[32] = "";
	int fd = open_named("KMS_FAULT", O_RDWR);
	if (fd < 0) {
		return false;
	}
	bool fails = read(fd, text, sizeof(text) - 1) > 0 && strncmp(text, kind, strlen(kind)) == 0;
	long left = fails ? strtol(text + strlen(kind), NULL, 10) - 1 : 0;
	const char *path = getenv("KMS_FAULT");
	if (left > 0 && lseek(fd, 0, SEEK_SET) == 0) {
		dprintf(fd, "%s %ld ", kind, left);
	} else if (fails && path) {
		unlink(path);
	}
	close(fd);
	return fails;
}

int drmModeAtomicAddProperty(
	drmModeAtomicReqPtr req, uint32_t object_id, uint32_t property_id, uint64_t value) {
	Dl_info caller;
	added_by_wlroots +=
		dladdr(__builtin_return_address(0), &caller) && strstr(caller.dli_fname, "libwlroots");
	return REAL(drmModeAtomicAddProperty)(req, object_id, property_id, value);
}

int drmModeAtomicCommit(int fd, drmModeAtomicReqPtr req, uint32_t flags, void *user_data) {
	bool fails = is_to_fail(flags & DRM_MODE_ATOMIC_TEST_ONLY ? "test" : "commit") ||
		(flags & DRM_MODE_ATOMIC_ALLOW_MODESET && is_to_fail("modeset"));
	int result = fails ? -EINVAL : REAL(drmModeAtomicCommit)(fd, req, flags, user_data);
	int trace = open_named("KMS_TRACE", O_WRONLY | O_APPEND);
	if (trace >= 0) {
		dprintf(
			trace, "%u %d %d %d\n", flags, added_by_wlroots, drmModeAtomicGetCursor(req), result);
		close(trace);
	}
	added_by_wlroots = 0;
	errno = -result;
	return result;
}

int drmModeCreatePropertyBlob(int fd, const void *data, size_t size, uint32_t *id) {
	if (size >= 256 * sizeof(struct drm_color_lut) && is_to_fail("gamma")) {
		errno = EINVAL;
		return -EINVAL;
	}
	return REAL(drmModeCreatePropertyBlob)(fd, data, size, id);
}

int drmSetClientCap(int fd, uint64_t capability, uint64_t value) {
	const char *legacy = getenv("KMS_LEGACY");
	struct stat status;
	if (capability == DRM_CLIENT_CAP_ATOMIC && legacy && fstat(fd, &status) == 0 &&
		minor(status.st_rdev) == strtoul(legacy, NULL, 10)) {
		errno = EOPNOTSUPP;
		return -1;
	}
	return REAL(drmSetClientCap)(fd, capability, value);
}

#define GUILTY_CONTEXT_RESET 0x8253

static unsigned get_reset_status(void) {
	return is_to_fail("reset") ? GUILTY_CONTEXT_RESET : 0;
}

void *eglGetProcAddress(const char *name);
void *eglGetProcAddress(const char *name) {
	return strcmp(name, "glGetGraphicsResetStatusKHR") == 0 ? (void *)get_reset_status
															: REAL(eglGetProcAddress)(name);
}

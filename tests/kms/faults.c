// Preloaded into Scrim in the guest. While the file that KMS_FAULT names exists, it makes the
// kernel seem to misbehave once, and then removes the file. The file holds one letter:
//
//   f  the next real commit fails
//   v  the tests within the next real commit fail, so that libliftoff searches again and leaves a
//      layer without a plane
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>
#include <xf86drmMode.h>

// libliftoff tries its old allocation, then the primary plane, then the overlays.
#define TESTS_BEFORE_OVERLAYS 2

static char read_fault(const char *path) {
	char letter = 0;
	int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
	if (fd >= 0) {
		if (read(fd, &letter, 1) != 1) {
			letter = 0;
		}
		close(fd);
	}
	return letter;
}

int drmModeAtomicCommit(int fd, drmModeAtomicReqPtr req, uint32_t flags, void *user_data) {
	static int tests, primary_only;
	__typeof__(drmModeAtomicCommit) *real = NULL;
	*(void **)&real = dlsym(RTLD_NEXT, "drmModeAtomicCommit");
	const char *path = getenv("KMS_FAULT");
	char fault = read_fault(path);
	if (fault && !(flags & DRM_MODE_ATOMIC_TEST_ONLY)) {
		unlink(path);
		tests = 0;
		if (fault == 'f') {
			errno = EINVAL;
			return -EINVAL;
		}
	} else if (fault == 'v') {
		// A request that lights an overlay as well is longer.
		int length = drmModeAtomicGetCursor(req);
		primary_only = ++tests == TESTS_BEFORE_OVERLAYS ? length : primary_only;
		if (tests < TESTS_BEFORE_OVERLAYS || length > primary_only) {
			errno = EINVAL;
			return -EINVAL;
		}
	}
	return real(fd, req, flags, user_data);
}

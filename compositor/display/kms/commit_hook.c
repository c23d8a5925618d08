// wlroots calls libdrm through the dynamic linker, so the drmModeAtomicCommit() here takes the
// place of the real one. It gets no context, which is why this file alone has global state.
#include "compositor/display/kms/commit_hook.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>
#include <xf86drmMode.h>

static struct {
	__typeof__(drmModeAtomicCommit) *commit;
	const struct kms_request *request;
	int error;
} hook;

void kms_hook_append(const struct kms_request *request) {
	hook.request = request;
}

bool kms_hook_is_called(void) {
	return hook.commit;
}

const char *kms_hook_take_error(void) {
	int error = hook.error;
	hook.error = 0;
	return error ? strerror(error) : NULL;
}

int drmModeAtomicCommit(int fd, drmModeAtomicReqPtr req, uint32_t flags, void *user_data) {
	if (!hook.commit) {
		*(void **)&hook.commit = dlsym(RTLD_NEXT, "drmModeAtomicCommit");
	}
	const struct kms_request *request = hook.request;
	hook.request = NULL;
	int result = hook.commit ? 0 : -ENOSYS;
	for (size_t i = 0; request && result >= 0 && i < request->count; i++) {
		const struct kms_setting *setting = &request->settings[i];
		result = drmModeAtomicAddProperty(req, setting->object, setting->property, setting->value);
	}
	if (result >= 0) {
		result = hook.commit(fd, req, flags, user_data);
	}
	hook.error = errno = -result;
	return result;
}

// Adds properties to wlroots' atomic requests, which it gives a compositor no way to do.
#pragma once

#include "compositor/display/kms/plane.h"

#include <stddef.h>

struct kms_request {
	struct kms_setting {
		uint32_t object, property;
		uint64_t value;
	} settings[KMS_MAX_PLANES * KMS_PROPERTY_COUNT];
	size_t count;
};

// The next atomic commit, real or test, carries these too. NULL takes that back.
void kms_hook_append(const struct kms_request *request);

// Whether any commit so far has come through the hook.
bool kms_hook_is_called(void);

// What the kernel said, if the last atomic commit failed and this has not been asked since.
const char *kms_hook_take_error(void);

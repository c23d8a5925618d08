// DRM formats and modifiers, as people read them.
#pragma once

#include <stdint.h>

struct format_name {
	char text[128];
};

// As in "XR24".
struct format_name format_name(uint32_t format);
// As in "LINEAR" or "INTEL_X_TILED"; "implicit" for none; hexadecimal if libdrm does not know it.
struct format_name modifier_name(uint64_t modifier);

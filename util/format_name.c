// DRM formats and modifiers, as people read them.
#include "util/format_name.h"

#include <drm_fourcc.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <xf86drm.h>

struct format_name format_name(uint32_t format) {
	struct format_name name;
	char *text = drmGetFormatName(format);
	snprintf(name.text, sizeof(name.text), "%s", text ? text : "?");
	free(text);
	return name;
}

struct format_name modifier_name(uint64_t modifier) {
	if (modifier == DRM_FORMAT_MOD_INVALID) {
		return (struct format_name){"implicit"};
	}
	if (modifier == DRM_FORMAT_MOD_LINEAR) {
		return (struct format_name){"LINEAR"};
	}
	struct format_name name;
	char *vendor = drmGetFormatModifierVendor(modifier), *text = drmGetFormatModifierName(modifier);
	if (vendor && text) {
		snprintf(name.text, sizeof(name.text), "%s_%s", vendor, text);
	} else {
		snprintf(name.text, sizeof(name.text), "0x%" PRIx64, modifier);
	}
	free(vendor);
	free(text);
	return name;
}

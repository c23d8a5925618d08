// The description of a virtual display: WxH[@HZ][,OPTION=VALUE]...
#include "compositor/display/virtual/virtual_options.h"

#include "util/alloc.h"

#include <drm_fourcc.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const format_names[] = {
	"argb8888", "xrgb8888", "abgr8888", "xbgr8888", "nv12", NULL};
static const uint32_t formats[] = {DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888, DRM_FORMAT_ABGR8888,
	DRM_FORMAT_XBGR8888, DRM_FORMAT_NV12};

uint32_t virtual_format_bit(uint32_t format) {
	for (size_t i = 0; i < LENGTH(formats); i++) {
		if (formats[i] == format) {
			return 1U << i;
		}
	}
	return 0;
}

static bool parse_formats(char *list, uint32_t *bits, struct error *error) {
	*bits = 0;
	for (const char *name; (name = strsep(&list, "+"));) {
		int index = 0;
		if (!parse_choice(name, format_names, &index, error)) {
			return false;
		}
		*bits |= 1U << index;
	}
	return true;
}

enum option {
	PLANES,
	FORMATS,
	BUDGET,
	SHM,
	CURSOR, // and the other switches
	SCALING,
	BLEND,
	FENCES,
	OPACITY,
	SOLID,
	ROTATION,
	UNDERLAY,
	ZPOS,
	NAME, // and the other texts
	MAKE,
	MODEL,
	SERIAL,
};

static const char *const option_names[] = {"planes", "formats", "budget", "shm", "cursor",
	"scaling", "blend", "fences", "opacity", "solid", "rotation", "underlay", "zpos", "name",
	"make", "model", "serial", NULL};

static void set_switch(struct virtual_options *options, enum option option, bool on) {
	struct plane_features *features = &options->features;
	bool *const plain[] = {&options->cursor, &options->scaling, &options->blend, &options->fences,
		&features->opacity, &features->solids};
	if (option == ROTATION) {
		features->transforms = on ? UINT8_MAX : 0;
	} else if (option == UNDERLAY) {
		features->underlays = on ? MAX_PLANES - 1 : 0;
	} else if (option == ZPOS) {
		features->unordered = !on;
	} else {
		*plain[option - CURSOR] = on;
	}
}

static bool parse_value(
	enum option option, char *text, struct virtual_options *options, struct error *error) {
	if (option >= NAME) {
		char *const fields[] = {options->name, options->make, options->model, options->serial};
		return snprintf(fields[option - NAME], sizeof(options->name), "%s", text) <
			(int)sizeof(options->name) ||
			fail(error, "the %s '%s' is too long", option_names[option], text);
	}
	if (option >= CURSOR) {
		bool on = false, ok = parse_switch(text, &on, error);
		set_switch(options, option, on);
		return ok;
	}
	if (option == SHM) {
		int copy = 0;
		bool ok = parse_choice(text, (const char *const[]){"direct", "copy", NULL}, &copy, error);
		options->features.shm_copies = copy;
		return ok;
	}
	if (option == FORMATS) {
		return parse_formats(text, &options->formats, error);
	}
	return option == PLANES ? parse_int(text, 1, MAX_PLANES, &options->planes, error)
							: parse_int(text, 1, INT_MAX, &options->budget, error);
}

static bool parse_option(char *text, struct virtual_options *options, struct error *error) {
	const char *name = strsep(&text, "=");
	int option = 0;
	if (!parse_choice(name, option_names, &option, error)) {
		return fail(error, "the option %s", error->text);
	}
	return text ? parse_value(option, text, options, error)
				: fail(error, "the option needs a value: %s=...", name);
}

bool virtual_options_parse(const char *text, struct virtual_options *options, struct error *error) {
	*options = (struct virtual_options){.planes = 4,
		.cursor = true,
		.scaling = true,
		.blend = true,
		.formats = ~virtual_format_bit(DRM_FORMAT_NV12)};
	char *copy = xstrdup(text), *rest = copy;
	bool ok = parse_mode(strsep(&rest, ","), &options->mode, error);
	while (ok && rest) {
		ok = parse_option(strsep(&rest, ","), options, error);
	}
	free(copy);
	if (!options->mode.refresh) {
		options->mode.refresh = 60000;
	}
	return ok;
}

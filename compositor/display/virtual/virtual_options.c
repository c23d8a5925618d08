// The description of a virtual display: WxH[@HZ][,OPTION=VALUE]...
#include "compositor/display/virtual/virtual_options.h"

#include "compositor/display/display_controller.h"
#include "util/alloc.h"

#include <drm_fourcc.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const format_names[] = {"argb8888", "xrgb8888", "abgr8888", "xbgr8888", NULL};
static const uint32_t formats[] = {
	DRM_FORMAT_ARGB8888, DRM_FORMAT_XRGB8888, DRM_FORMAT_ABGR8888, DRM_FORMAT_XBGR8888};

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

static bool parse_option(char *text, struct virtual_options *options, struct error *error) {
	enum {
		PLANES,
		CURSOR,
		SCALING,
		FORMATS,
		BUDGET,
		NAME,
		MAKE,
		MODEL,
		SERIAL
	};
	static const char *const names[] = {"planes", "cursor", "scaling", "formats", "budget", "name",
		"make", "model", "serial", NULL};
	const char *name = strsep(&text, "=");
	int option = 0;
	if (!parse_choice(name, names, &option, error)) {
		return fail(error, "the option %s", error->text);
	}
	if (!text) {
		return fail(error, "the option needs a value: %s=...", name);
	}
	switch (option) {
	case PLANES:
		return parse_int(text, 1, MAX_PLANES, &options->planes, error);
	case CURSOR:
		return parse_switch(text, &options->cursor, error);
	case SCALING:
		return parse_switch(text, &options->scaling, error);
	case FORMATS:
		return parse_formats(text, &options->formats, error);
	case BUDGET:
		return parse_int(text, 1, INT_MAX, &options->budget, error);
	default:
		break;
	}
	char *const fields[] = {options->name, options->make, options->model, options->serial};
	return snprintf(fields[option - NAME], sizeof(options->name), "%s", text) <
		(int)sizeof(options->name) ||
		fail(error, "the %s '%s' is too long", names[option], text);
}

bool virtual_options_parse(const char *text, struct virtual_options *options, struct error *error) {
	*options =
		(struct virtual_options){.planes = 4, .cursor = true, .scaling = true, .formats = ~0U};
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

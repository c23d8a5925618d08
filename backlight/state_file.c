// A base, kept on disk for when Scrim cannot put it back itself or read it from the device.
#include "backlight/state_file.h"

#include "backlight/level.h"
#include "util/alloc.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <yyjson.h>

#define VERSION 1

char *state_file_path(const char *name) {
	const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
	bool has_state = state && state[0] == '/';
	if (!has_state && !home) {
		return NULL;
	}
	char *path = xformat("%s%s/scrim/brightness/%s.json", has_state ? state : home,
		has_state ? "" : "/.local/state", name);
	for (char *c = path + strlen(path) - strlen(".json") - strlen(name); *c; c++) {
		if (*c == '/') {
			*c = '!';
		}
	}
	return path;
}

static int whole_number(yyjson_doc *doc, const char *key) {
	yyjson_val *value = yyjson_obj_get(yyjson_doc_get_root(doc), key);
	return yyjson_is_uint(value) && yyjson_get_uint(value) <= INT32_MAX ? yyjson_get_int(value)
																		: -1;
}

int state_file_load(const char *path, int max, struct error *error) {
	if (access(path, F_OK) != 0) {
		return -1;
	}
	yyjson_doc *doc = yyjson_read_file(path, 0, NULL, NULL);
	int version = whole_number(doc, "version"), base = whole_number(doc, "base"),
		saved_max = whole_number(doc, "max");
	yyjson_doc_free(doc);
	if (version == VERSION && base >= 0 && saved_max > 0 && base <= saved_max) {
		return level_to_raw((double)base / saved_max, max);
	}
	char *aside = xformat("%s.unread", path);
	error_set(error, "%s is not a saved brightness of version %d%s", path, VERSION,
		rename(path, aside) == 0 ? "; it now ends in .unread" : "");
	free(aside);
	return -1;
}

static void make_parents(char *path) {
	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = 0;
		mkdir(path, 0700);
		*slash = '/';
	}
}

// There is no fsync: the override would have to wait for the disk, and a crash of Scrim alone does
// not need it.
bool state_file_save(const char *path, int base, int max, struct error *error) {
	char *draft = xformat("%s.%d", path, gettid());
	make_parents(draft);
	FILE *file = fopen(draft, "we");
	bool ok =
		file && fprintf(file, "{\"version\":%d,\"base\":%d,\"max\":%d}\n", VERSION, base, max) > 0;
	ok = file && fclose(file) == 0 && ok && rename(draft, path) == 0;
	if (!ok) {
		error_set(error, "cannot save the brightness in %s: %s", path, strerror(errno));
		unlink(draft);
	}
	free(draft);
	return ok;
}

// What a backlight keeps on disk: its base, for when Scrim cannot put that back itself or read it
// from the device, and the bends in its curve.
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

static void set_aside(const char *path, struct error *error) {
	char *aside = xformat("%s.unread", path);
	error_set(error, "%s is not a saved brightness of version %d%s", path, VERSION,
		rename(path, aside) == 0 ? "; it now ends in .unread" : "");
	free(aside);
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
	set_aside(path, error);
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
static bool save(const char *path, const char *text, struct error *error) {
	char *draft = xformat("%s.%d", path, gettid());
	make_parents(draft);
	FILE *file = fopen(draft, "we");
	bool ok = file && fputs(text, file) >= 0;
	ok = file && fclose(file) == 0 && ok && rename(draft, path) == 0;
	if (!ok) {
		error_set(error, "cannot save the brightness in %s: %s", path, strerror(errno));
		unlink(draft);
	}
	free(draft);
	return ok;
}

bool state_file_save(const char *path, int base, int max, struct error *error) {
	char *text = xformat("{\"version\":%d,\"base\":%d,\"max\":%d}\n", VERSION, base, max);
	bool ok = save(path, text, error);
	free(text);
	return ok;
}

static char *curve_path(const char *base_path) {
	return xformat("%.*s.curve.json", (int)(strlen(base_path) - strlen(".json")), base_path);
}

static bool read_curve(yyjson_doc *doc, struct ambient_curve *curve) {
	yyjson_val *bends = yyjson_obj_get(yyjson_doc_get_root(doc), "bends"), *bend;
	size_t index, count;
	yyjson_arr_foreach(bends, index, count, bend) {
		yyjson_val *lux = yyjson_obj_get(bend, "lux"), *level = yyjson_obj_get(bend, "perceived");
		struct curve_point point = {yyjson_get_num(lux), yyjson_get_num(level)};
		if (!yyjson_is_num(lux) || !yyjson_is_num(level) || point.perceived < 0 ||
			point.perceived > 1) {
			return false;
		}
		ambient_curve_bend(curve, point);
	}
	return whole_number(doc, "version") == VERSION && yyjson_is_arr(bends);
}

void state_file_load_curve(const char *path, struct ambient_curve *curve, struct error *error) {
	char *own = curve_path(path);
	yyjson_doc *doc = yyjson_read_file(own, 0, NULL, NULL);
	if (access(own, F_OK) == 0 && !read_curve(doc, curve)) {
		*curve = (struct ambient_curve){0};
		set_aside(own, error);
	}
	yyjson_doc_free(doc);
	free(own);
}

void state_file_save_curve(
	const char *path, const struct ambient_curve *curve, struct error *error) {
	yyjson_mut_doc *doc = allocated(yyjson_mut_doc_new(NULL));
	yyjson_mut_val *root = yyjson_mut_obj(doc);
	yyjson_mut_obj_add_int(doc, root, "version", VERSION);
	yyjson_mut_val *bends = yyjson_mut_obj_add_arr(doc, root, "bends");
	for (size_t i = 0; i < curve->count; i++) {
		yyjson_mut_val *bend = yyjson_mut_arr_add_obj(doc, bends);
		yyjson_mut_obj_add_real(doc, bend, "lux", curve->bends[i].lux);
		yyjson_mut_obj_add_real(doc, bend, "perceived", curve->bends[i].perceived);
	}
	char *own = curve_path(path);
	char *text = allocated(yyjson_mut_val_write(root, YYJSON_WRITE_NEWLINE_AT_END, NULL));
	save(own, text, error);
	free(text);
	free(own);
	yyjson_mut_doc_free(doc);
}

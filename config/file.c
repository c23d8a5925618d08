// Finds the config file and reads it.
#include "config/config.h"
#include "util/alloc.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define LARGEST_FILE ((size_t)1 << 20)

// Takes `path`, and gives it back if something is there. A dangling link counts, so that it is
// reported.
static char *if_present(char *path) {
	struct stat status;
	if (lstat(path, &status) == 0) {
		return path;
	}
	free(path);
	return NULL;
}

static char *users_file(void) {
	const char *config_home = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
	if (config_home && config_home[0]) {
		return xformat("%s/scrim/scrim.ini", config_home);
	}
	return xformat("%s/.config/scrim/scrim.ini", home ? home : "");
}

static char *find_file(void) {
	char *path = if_present(users_file());
	const char *system = getenv("XDG_CONFIG_DIRS");
	char *folders = xformat("%s:%s", system ? system : "", SYSCONFDIR "/xdg:/etc/xdg");
	char *rest = folders;
	for (const char *folder; !path && (folder = strtok_r(rest, ":", &rest));) {
		path = if_present(xformat("%s/scrim/scrim.ini", folder));
	}
	free(folders);
	return path;
}

static struct config *load_file(const char *path, command_check_func check, struct error *error) {
	char *text = allocated(malloc(LARGEST_FILE + 1));
	FILE *file = fopen(path, "rbe");
	size_t length = file ? fread(text, 1, LARGEST_FILE + 1, file) : 0;
	struct config *config = NULL;
	if (!file || ferror(file)) {
		error_set(error, "%s: %s", path, strerror(errno));
	} else if (length > LARGEST_FILE) {
		error_set(error, "%s: the file is larger than %zu bytes", path, LARGEST_FILE);
	} else {
		config = config_parse(path, text, length, check, error);
	}
	if (file) {
		fclose(file);
	}
	free(text);
	return config;
}

char *config_find(const char *path) {
	return path ? xstrdup(path) : users_file();
}

struct config *config_load(const char *path, command_check_func check, struct error *error) {
	char *found = path ? xstrdup(path) : find_file();
	struct config *config = found ? load_file(found, check, error) : config_default();
	char *users = config_find(path);
	if (config) {
		config->is_users = found && strings_equal(found, users);
	}
	free(users);
	free(found);
	return config;
}

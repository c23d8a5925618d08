// Some of wlroots' options exist only as environment variables.
#include "util/environment.h"

#include "util/alloc.h"

#include <stdlib.h>

static void assign(const char *name, const char *value) {
	if (value) {
		setenv(name, value, 1);
	} else {
		unsetenv(name);
	}
}

struct borrowed_variable variable_borrow(const char *name, const char *value) {
	struct borrowed_variable variable = {.name = name};
	replace_string(&variable.saved, getenv(name));
	assign(name, value);
	return variable;
}

void variable_return(struct borrowed_variable *variable) {
	assign(variable->name, variable->saved);
	free(variable->saved);
}

// Some of wlroots' options exist only as environment variables. These set one for the length of a
// call, so that the programs we start never inherit it.
#pragma once

struct borrowed_variable {
	const char *name;
	char *saved;
};

// A NULL `value` unsets the variable.
struct borrowed_variable variable_borrow(const char *name, const char *value);
void variable_return(struct borrowed_variable *variable);

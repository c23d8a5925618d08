// Prints results on standard output.
#include "clients/control/print.h"

#include "clients/control/print_report.h"
#include "clients/control/table.h"
#include "util/alloc.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void print_json(yyjson_val *value) {
	char *text = allocated(yyjson_val_write(value, YYJSON_WRITE_ESCAPE_UNICODE, NULL));
	puts(text);
	free(text);
}

static void print_layers(yyjson_val *result) {
	size_t index, count;
	yyjson_val *output;
	yyjson_arr_foreach(yyjson_obj_get(result, "outputs"), index, count, output) {
		char *name = value_text(yyjson_obj_get(output, "name"));
		printf("%s%s: %d of %d planes, %d pixels drawn\n", index ? "\n" : "", name,
			yyjson_get_int(yyjson_obj_get(output, "planes_used")),
			yyjson_get_int(yyjson_obj_get(output, "planes")),
			yyjson_get_int(yyjson_obj_get(output, "client_pixels")));
		free(name);
		const char *unsupported = yyjson_get_str(yyjson_obj_get(output, "unsupported"));
		if (unsupported) {
			printf("  no planes: %s\n", unsupported);
		}
		print_table("  ", yyjson_obj_get(output, "layers"),
			(const char *const[]){"name", "kind", "composition", "reason", "box", NULL});
	}
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the result
static void print_tree(yyjson_val *object, int indent) {
	size_t index, count;
	yyjson_val *key, *value;
	yyjson_obj_foreach(object, index, count, key, value) {
		const char *name = yyjson_get_str(key);
		if (yyjson_is_obj(value)) {
			printf("%*s%s\n", indent, "", name);
			print_tree(value, indent + 2);
		} else if (yyjson_is_obj(yyjson_arr_get_first(value))) {
			printf("%*s%s\n", indent, "", name);
			for (size_t i = 0; i < yyjson_arr_size(value); i++) {
				printf("%s", i ? "\n" : "");
				print_tree(yyjson_arr_get(value, i), indent + 2);
			}
		} else {
			char *text = yyjson_is_arr(value) && !yyjson_arr_size(value) ? xstrdup("-")
																		 : cell_text(name, value);
			printf("%*s%-*s %s\n", indent, "", 24 - indent, name, text);
			free(text);
		}
	}
}

static void print_brightness(yyjson_val *result) {
	static const char *const keys[] = {"level", "current", "base", "limit", "dim", "reason",
		"holder", "device", "why", "error", "auto", "sensor", "light", "light_unit", NULL};
	size_t index, count;
	yyjson_val *output;
	yyjson_arr_foreach(yyjson_obj_get(result, "outputs"), index, count, output) {
		char *name = cell_of(output, "name");
		printf("%s%s\n", index ? "\n" : "", name);
		free(name);
		print_members("  ", output, keys);
		if (yyjson_arr_size(yyjson_obj_get(output, "requests"))) {
			puts("  requests");
			print_table("    ", yyjson_obj_get(output, "requests"),
				(const char *const[]){"name", "level", "source", "status", NULL});
		}
		puts("  last changes");
		print_table("    ", yyjson_obj_get(output, "changes"),
			(const char *const[]){"time", "level", "base", "reason", "holder", NULL});
	}
}

static void print_outputs(yyjson_val *result) {
	print_table("", yyjson_obj_get(result, "outputs"),
		(const char *const[]){"name", "power", "width", "height", "refresh", "scale", "transform",
			"box", "workspace", "make", "model", "serial", NULL});
	size_t index, count;
	yyjson_val *section;
	yyjson_arr_foreach(yyjson_obj_get(result, "unmatched_sections"), index, count, section) {
		char *name = value_text(section);
		printf("%s[output %s] matches no output\n", index ? "" : "\n", name);
		free(name);
	}
}

static void print_help(yyjson_val *result) {
	size_t index, count;
	yyjson_val *command;
	yyjson_arr_foreach(yyjson_obj_get(result, "commands"), index, count, command) {
		printf("%s\n    %s\n", yyjson_get_str(yyjson_obj_get(command, "usage")),
			yyjson_get_str(yyjson_obj_get(command, "summary")));
	}
}

void print_for_people(const char *command, yyjson_val *result) {
	if (strcmp(command, "layers") == 0) {
		print_layers(result);
	} else if (strcmp(command, "brightness") == 0) {
		print_brightness(result);
	} else if (strcmp(command, "report") == 0) {
		print_report(result);
	} else if (strcmp(command, "help") == 0) {
		print_help(result);
	} else if (strcmp(command, "windows") == 0) {
		print_table("", yyjson_obj_get(result, "windows"),
			(const char *const[]){"id", "app_id", "output", "workspace", "box", "state", "focused",
				"minimized", "title", NULL});
	} else if (strcmp(command, "inputs") == 0) {
		print_table(
			"", yyjson_obj_get(result, "inputs"), (const char *const[]){"kind", "name", NULL});
	} else if (strcmp(command, "outputs") == 0) {
		print_outputs(result);
	} else {
		print_tree(result, 0);
	}
}

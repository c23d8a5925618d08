#include "clients/control/print.h"

#include "util/alloc.h"
#include "util/number.h"
#include "util/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MAX_COLUMNS 10

void print_json(yyjson_val *value) {
	char *text = allocated(yyjson_val_write(value, YYJSON_WRITE_ESCAPE_UNICODE, NULL));
	puts(text);
	free(text);
}

char *value_text(yyjson_val *value) {
	if (yyjson_is_str(value)) {
		return text_escape(yyjson_get_str(value));
	}
	if (yyjson_is_real(value)) {
		return xformat("%g", yyjson_get_real(value));
	}
	return value ? allocated(yyjson_val_write(value, YYJSON_WRITE_ESCAPE_UNICODE, NULL))
				 : xstrdup("null");
}

static char *cell_text(const char *key, yyjson_val *value) {
	if (!value || yyjson_is_null(value)) {
		return xstrdup("-");
	}
	if (yyjson_is_bool(value)) {
		return xstrdup(yyjson_get_bool(value) ? "yes" : "no");
	}
	if (yyjson_arr_size(value) == 4 && yyjson_is_int(yyjson_arr_get(value, 0))) {
		int box[4];
		for (size_t i = 0; i < LENGTH(box); i++) {
			box[i] = yyjson_get_int(yyjson_arr_get(value, i));
		}
		return xformat("%d,%d %dx%d", box[0], box[1], box[2], box[3]);
	}
	if (strcmp(key, "level") == 0 || strcmp(key, "base") == 0 || strcmp(key, "limit") == 0 ||
		strcmp(key, "current") == 0) {
		return xformat("%.1f%%", 100 * yyjson_get_num(value));
	}
	char clock[16];
	struct tm local;
	if (strcmp(key, "time") == 0 && localtime_r(&(time_t){yyjson_get_sint(value)}, &local) &&
		strftime(clock, sizeof(clock), "%T", &local)) {
		return xstrdup(clock);
	}
	return value_text(value);
}

static int columns_of(const char *text) {
	int count = 0;
	for (; *text; text++) {
		count += (*text & 0xc0) != 0x80;
	}
	return count;
}

// The heading, for a NULL row. The caller frees it.
static char *cell_of(yyjson_val *row, const char *key) {
	return row ? cell_text(key, yyjson_obj_get(row, key)) : xstrdup(key);
}

static void print_row(
	const char *indent, yyjson_val *row, const char *const *keys, const int *widths) {
	fputs(indent, stdout);
	for (size_t column = 0; keys[column]; column++) {
		char *text = cell_of(row, keys[column]);
		printf("%s%*s", text, keys[column + 1] ? widths[column] + 2 - columns_of(text) : 0, "");
		free(text);
	}
	putchar('\n');
}

// `rows` is an array of objects. `keys` ends with NULL.
static void print_table(const char *indent, yyjson_val *rows, const char *const *keys) {
	int widths[MAX_COLUMNS] = {0};
	// One past the last row is the heading.
	for (size_t row = 0; row <= yyjson_arr_size(rows); row++) {
		for (size_t column = 0; keys[column]; column++) {
			char *text = cell_of(yyjson_arr_get(rows, row), keys[column]);
			widths[column] = max_int(widths[column], columns_of(text));
			free(text);
		}
	}
	print_row(indent, NULL, keys, widths);
	for (size_t row = 0; row < yyjson_arr_size(rows); row++) {
		print_row(indent, yyjson_arr_get(rows, row), keys, widths);
	}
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
	static const char *const keys[] = {
		"level", "current", "base", "limit", "reason", "holder", "device", "why", "error"};
	size_t index, count;
	yyjson_val *output;
	yyjson_arr_foreach(yyjson_obj_get(result, "outputs"), index, count, output) {
		char *name = cell_of(output, "name");
		printf("%s%s\n", index ? "\n" : "", name);
		free(name);
		for (size_t i = 0; i < LENGTH(keys); i++) {
			char *text = cell_of(output, keys[i]);
			printf("  %-8s %s\n", keys[i], text);
			free(text);
		}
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
	} else if (strcmp(command, "help") == 0) {
		print_help(result);
	} else if (strcmp(command, "windows") == 0) {
		print_table("", yyjson_obj_get(result, "windows"),
			(const char *const[]){"id", "app_id", "output", "workspace", "box", "state", "focused",
				"minimized", "title", NULL});
	} else if (strcmp(command, "outputs") == 0) {
		print_table("", yyjson_obj_get(result, "outputs"),
			(const char *const[]){"name", "power", "width", "height", "refresh", "scale",
				"transform", "box", "workspace", NULL});
	} else {
		print_tree(result, 0);
	}
}

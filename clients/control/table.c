// JSON values as cells of a table.
#include "clients/control/table.h"

#include "util/alloc.h"
#include "util/number.h"
#include "util/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MAX_COLUMNS 16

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

char *cell_text(const char *key, yyjson_val *value) {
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
		strcmp(key, "dim") == 0 || strcmp(key, "current") == 0) {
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

char *cell_of(yyjson_val *row, const char *key) {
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

void print_table(const char *indent, yyjson_val *rows, const char *const *keys) {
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

void print_members(const char *indent, yyjson_val *object, const char *const *keys) {
	int width = 0;
	for (size_t i = 0; keys[i]; i++) {
		width = max_int(width, columns_of(keys[i]));
	}
	for (size_t i = 0; keys[i]; i++) {
		char *text = cell_of(object, keys[i]);
		printf("%s%-*s  %s\n", indent, width, keys[i], text);
		free(text);
	}
}

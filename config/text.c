// The forms in which people save and type a config, brought to one.
#include "config/text.h"

#include "util/alloc.h"
#include "util/text.h"

#include <ctype.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool starts_with(const char *bytes, size_t length, const char *mark) {
	return length >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

static char *from_utf16(const char *bytes, size_t *length) {
	size_t size = 2 * *length, room = size, left = *length;
	char *text = xcalloc(size + 1, 1), *out = text, *in = (char *)bytes;
	iconv_t converter = iconv_open("UTF-8", "UTF-16");
	bool opened = (intptr_t)converter != -1;
	bool ok = opened && iconv(converter, &in, &left, &out, &room) != (size_t)-1;
	if (opened) {
		iconv_close(converter);
	}
	*length = size - room;
	if (!ok) {
		free(text);
	}
	return ok ? text : NULL;
}

char *text_decode(const char *bytes, size_t *length) {
	char *text = NULL;
	if (starts_with(bytes, *length, "\xff\xfe") || starts_with(bytes, *length, "\xfe\xff")) {
		text = from_utf16(bytes, length);
	} else {
		size_t mark = starts_with(bytes, *length, "\xef\xbb\xbf") ? 3 : 0;
		*length -= mark;
		text = memcpy(xcalloc(*length + 1, 1), bytes + mark, *length);
	}
	for (size_t i = 0; text && i < *length; i++) {
		if (text[i] == '\r' && text[i + 1] != '\n') {
			text[i] = '\n';
		}
	}
	return text;
}

size_t text_space_at(const char *text) {
	return strncmp(text, "\xc2\xa0", 2) == 0 ? 2 : isspace((unsigned char)*text) != 0;
}

char *text_trim(char *text) {
	while (text_space_at(text)) {
		text += text_space_at(text);
	}
	char *end = text;
	for (char *c = text; *c; c += text_space_at(c) ? text_space_at(c) : 1) {
		end = text_space_at(c) ? end : c + 1;
	}
	*end = 0;
	return text;
}

// A comment begins with # or ; after a space, outside quotes. In a plain value only a quote at the
// start counts, so that it may hold an apostrophe.
static char *find_comment(char *value, bool is_command) {
	char quote = 0;
	const char *escaped = NULL;
	for (char *c = value; *c; c++) {
		if (is_command && *c == '\\' && quote != '\'' && c[1]) {
			escaped = ++c;
		} else if (!quote && (is_command || c == value) && (*c == '"' || *c == '\'')) {
			quote = *c;
		} else if (*c == quote) {
			quote = 0;
		} else if (!quote && c > value && c - 1 != escaped && isspace((unsigned char)c[-1]) &&
			(*c == '#' || *c == ';')) {
			return c;
		}
	}
	return NULL;
}

static char *unquote(char *value, bool is_command) {
	size_t length = strlen(value);
	char quote = value[0];
	if ((quote != '"' && quote != '\'') || strchr(value + 1, quote) != value + length - 1) {
		return value;
	}
	value[length - 1] = 0;
	if (is_command && value[1] == '/' && access(value + 1, X_OK) == 0) {
		value[length - 1] = quote; // a program with a space in its path
		return value;
	}
	return value + 1;
}

char *text_clean_value(char *value, bool is_command, struct error *error) {
	value = text_trim(value);
	// A colour begins with # too, but has no space after it.
	bool only_comment = value[0] == ';' || (value[0] == '#' && text_space_at(value + 1));
	char *comment = only_comment ? value : find_comment(value, is_command);
	if (comment && is_command && *comment == ';') {
		error_set(error,
			"' ;' could begin a comment or another command; write ' #' for the first, or leave out "
			"the space for the second");
		return NULL;
	}
	if (comment) {
		*comment = 0;
	}
	for (const char *c = value; *c; c += utf8_length(c)) {
		if (!utf8_length(c)) {
			error_set(error, "the value is not UTF-8; save the file as that");
			return NULL;
		}
	}
	if (strncmp(value, "“", strlen("“")) == 0 || strncmp(value, "‘", strlen("‘")) == 0) {
		error_set(error, "the value has typographic quotes; use straight ones, or none");
		return NULL;
	}
	return unquote(text_trim(value), is_command);
}

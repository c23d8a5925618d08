// Checks UTF-8, and escapes text that is not safe to print.
#include "util/text.h"

#include "util/alloc.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

size_t utf8_length(const char *text) {
	const unsigned char *byte = (const unsigned char *)text;
	if (byte[0] < 0x80) {
		return 1;
	}
	size_t length = (size_t)__builtin_clz(~((uint32_t)byte[0] << 24));
	if (length < 2 || length > 4) {
		return 0;
	}
	uint32_t code = byte[0] & (0x7f >> length);
	for (size_t i = 1; i < length; i++) {
		if ((byte[i] & 0xc0) != 0x80) {
			return 0;
		}
		code = code << 6 | (byte[i] & 0x3f);
	}
	static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
	return code >= smallest[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length
																							: 0;
}

static bool is_control(const unsigned char *byte) {
	return byte[0] < 0x20 || byte[0] == 0x7f || (byte[0] == 0xc2 && byte[1] < 0xa0);
}

char *text_escape(const char *text) {
	char *copy = xcalloc(4 * strlen(text) + 1, 1), *out = copy;
	while (*text) {
		size_t length = utf8_length(text);
		if (length && !is_control((const unsigned char *)text)) {
			out = mempcpy(out, text, length);
			text += length;
		} else {
			out += snprintf(out, 5, "\\x%02x", (unsigned char)*text++);
		}
	}
	return copy;
}

// Values as people write them in the config, on command lines and in scripts.
#include "util/parse.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const transform_names[] = {
	"normal", "90", "180", "270", "flipped", "flipped-90", "flipped-180", "flipped-270", NULL};

// Copies what precedes `separator` into `head` and returns what follows it, or NULL.
static const char *split(const char *text, char separator, char head[static PART_SIZE]) {
	const char *found = strchr(text, separator);
	if (!found || found - text >= PART_SIZE) {
		return NULL;
	}
	int length = (int)(found - text);
	while (length > 0 && text[length - 1] == ' ') {
		length--;
	}
	snprintf(head, PART_SIZE, "%.*s", length, text);
	return found + 1;
}

bool has_unit(const char *text, const char *unit, char number[static PART_SIZE]) {
	size_t length = strlen(text) - strlen(unit);
	if (length >= PART_SIZE || strcasecmp(text + length, unit) != 0) {
		return false;
	}
	while (length > 0 && text[length - 1] == ' ') {
		length--;
	}
	snprintf(number, PART_SIZE, "%.*s", (int)length, text);
	return true;
}

bool parse_int(const char *text, int low, int high, int *value, struct error *error) {
	char *end = NULL;
	errno = 0;
	long number = strtol(text, &end, 10);
	if (end == text || *end || errno || number < low || number > high) {
		return fail(error, "'%s' is not a whole number from %d to %d", text, low, high);
	}
	*value = (int)number;
	return true;
}

bool parse_decimal(const char *text, double low, double high, double *value, struct error *error) {
	char digits[PART_SIZE], *end = NULL;
	bool fits = snprintf(digits, sizeof(digits), "%s", text) < PART_SIZE;
	char *comma = strchr(digits, ',');
	if (comma) {
		*comma = '.';
	}
	double number = strtod(digits, &end);
	if (comma && end == comma + 4 && number >= 1 && 1000 * number <= high) {
		return fail(error, "the comma in '%s' could mark thousands; use a point, or nothing", text);
	}
	if (!fits || end == digits || *end || !(number >= low && number <= high)) {
		return fail(error, "'%s' is not a number from %g to %g", text, low, high);
	}
	*value = number;
	return true;
}

bool parse_pixels(const char *text, int low, int high, int *value, struct error *error) {
	char number[PART_SIZE];
	return (has_unit(text, "px", number) && parse_int(number, low, high, value, error)) ||
		parse_int(text, low, high, value, error);
}

bool parse_time(const char *text, int low, int high, int *value, struct error *error) {
	char number[PART_SIZE];
	double seconds = 0;
	if (has_unit(text, "s", number) &&
		parse_decimal(number, low / 1000.0, high / 1000.0, &seconds, error)) {
		*value = (int)lround(seconds * 1000);
		return true;
	}
	return parse_int(has_unit(text, "ms", number) ? number : text, low, high, value, error) ||
		fail(error, "'%s' is not a time from %d to %d ms, such as 200ms or 3s", text, low, high);
}

bool parse_factor(const char *text, double low, double high, double *value, struct error *error) {
	char number[PART_SIZE];
	if (has_unit(text, "%", number) && parse_decimal(number, 100 * low, 100 * high, value, error)) {
		*value /= 100;
		return true;
	}
	return (has_unit(text, "x", number) && parse_decimal(number, low, high, value, error)) ||
		parse_decimal(text, low, high, value, error);
}

bool parse_fraction(const char *text, double *value, struct error *error) {
	return parse_factor(text, 0, 1, value, error) ||
		fail(error, "'%s' is not a level from 0%% to 100%% (or from 0 to 1)", text);
}

bool parse_switch(const char *text, bool *value, struct error *error) {
	static const char *const names[] = {"off", "on", "no", "yes", "false", "true", "0", "1",
		"disabled", "enabled", "disable", "enable", NULL};
	int index = 0;
	if (!parse_choice(text, names, &index, error)) {
		return fail(error, "'%s' is neither on nor off", text);
	}
	*value = index % 2;
	return true;
}

bool parse_size(const char *text, int low, int *width, int *height, struct error *error) {
	char head[PART_SIZE];
	const char *tail = split(text, strchr(text, 'X') ? 'X' : 'x', head);
	if (tail && parse_int(head, low, MAX_SIDE, width, error) &&
		parse_int(tail, low, MAX_SIDE, height, error)) {
		return true;
	}
	return fail(
		error, "'%s' is not a size such as 640x480 (each side from %d to %d)", text, low, MAX_SIDE);
}

bool parse_point(const char *text, int *x, int *y, struct error *error) {
	char head[PART_SIZE];
	const char *tail = split(text, strchr(text, ',') ? ',' : ' ', head);
	if (tail && parse_pixels(head, -MAX_OFFSET, MAX_OFFSET, x, error) &&
		parse_pixels(tail, -MAX_OFFSET, MAX_OFFSET, y, error)) {
		return true;
	}
	return fail(error, "'%s' is not a position such as 100,50", text);
}

bool parse_color(const char *text, uint32_t *value, struct error *error) {
	size_t marked = strncasecmp(text, "0x", 2) == 0 ? 2 : text[0] == '#';
	size_t digits = strspn(text + marked, "0123456789abcdefABCDEF");
	bool is_short = marked == 1 && (digits == 3 || digits == 4);
	if ((digits != 6 && digits != 8 && !is_short) || text[marked + digits]) {
		return fail(error, "'%s' is not a colour such as #rrggbb or #rrggbbaa", text);
	}
	char full[] = "ffffffff";
	for (size_t i = 0; i < digits << is_short; i++) {
		full[i] = text[marked + (i >> is_short)];
	}
	uint32_t rgba = strtoul(full, NULL, 16);
	*value = rgba << 24 | rgba >> 8;
	return true;
}

bool parse_choice(const char *text, const char *const *choices, int *value, struct error *error) {
	for (int i = 0; choices[i]; i++) {
		if (strcasecmp(text, choices[i]) == 0) {
			*value = i;
			return true;
		}
	}
	error_set(error, "'%s' is not one of", text);
	for (int i = 0; choices[i]; i++) {
		error_set(error, "%s%s %s", error->text, i ? "," : ":", choices[i]);
	}
	return false;
}

bool parse_transform(const char *text, int *value, struct error *error) {
	char angle[PART_SIZE];
	bool in_degrees = has_unit(text, "deg", angle) || has_unit(text, "°", angle);
	text = in_degrees ? angle : text;
	return parse_choice(strcmp(text, "0") == 0 ? "normal" : text, transform_names, value, error);
}

const char *transform_name(int transform) {
	return transform_names[transform & 7];
}

bool parse_mode(const char *text, struct mode *mode, struct error *error) {
	char size[PART_SIZE];
	const char *rate = split(text, '@', size);
	double hertz = 0;
	if (!parse_size(rate ? size : text, 1, &mode->width, &mode->height, error)) {
		return false;
	}
	char number[PART_SIZE];
	if (rate &&
		!parse_decimal(has_unit(rate, "Hz", number) ? number : rate, 1, MAX_HERTZ, &hertz, error)) {
		return fail(error, "the refresh rate %s", error->text);
	}
	mode->refresh = (int)lround(hertz * 1000);
	return true;
}

bool parse_words(char *line, struct words *words, struct error *error) {
	*words = (struct words){0};
	char *in = line;
	while (true) {
		while (isspace((unsigned char)*in)) {
			in++;
		}
		if (!*in) {
			return true;
		}
		if (words->count == MAX_WORDS) {
			return fail(error, "more than %d words", MAX_WORDS);
		}
		char *out = in;
		words->at[words->count++] = out;
		char quote = 0;
		for (; *in && (quote || !isspace((unsigned char)*in)); in++) {
			if (!quote && (*in == '"' || *in == '\'')) {
				quote = *in;
			} else if (*in == quote) {
				quote = 0;
			} else {
				*out++ = *in;
			}
		}
		if (quote) {
			return fail(error, "a %c quote is not closed", quote);
		}
		in += *in != 0;
		*out = 0;
	}
}

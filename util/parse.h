// Values as people write them in the config, on command lines and in scripts. Each parser takes
// the whole text or fails with a message that quotes it.
#pragma once

#include "util/error.h"

#include <stdint.h>

#define MAX_WORDS 64
#define MAX_SIDE 16384
#define MAX_OFFSET 1000000
#define MAX_HERTZ 1000
#define PART_SIZE 64

// Whether the text ends in `unit`. If so, what precedes that is copied into `number`.
bool has_unit(const char *text, const char *unit, char number[static PART_SIZE]);

bool parse_int(const char *text, int low, int high, int *value, struct error *error);
bool parse_decimal(const char *text, double low, double high, double *value, struct error *error);
// "12" or "12px"
bool parse_pixels(const char *text, int low, int high, int *value, struct error *error);
// "200", "200ms" or "0.2s", in milliseconds.
bool parse_time(const char *text, int low, int high, int *value, struct error *error);
// "1.5", "1.5x" or "150%"
bool parse_factor(const char *text, double low, double high, double *value, struct error *error);
// "40%" or "0.4", as a fraction from 0 to 1.
bool parse_fraction(const char *text, double *value, struct error *error);
// on, yes, true, enabled or 1, and their opposites.
bool parse_switch(const char *text, bool *value, struct error *error);
// "WIDTHxHEIGHT", each from `low` to 16384.
bool parse_size(const char *text, int low, int *width, int *height, struct error *error);
// "X,Y" or "X Y"
bool parse_point(const char *text, int *x, int *y, struct error *error);
// "#rgb", "#rgba", "#rrggbb" or "#rrggbbaa", the last two also with no #, as 0xaarrggbb, not
// premultiplied.
bool parse_color(const char *text, uint32_t *value, struct error *error);
// One of the NULL-terminated `choices`, as its index.
bool parse_choice(const char *text, const char *const *choices, int *value, struct error *error);
// normal, 90, flipped-180 and so on, as a wl_output.transform value.
bool parse_transform(const char *text, int *value, struct error *error);
const char *transform_name(int transform);

struct mode {
	int width, height;
	int refresh; // mHz; 0 if not given
};

// "WIDTHxHEIGHT[@RATE[Hz]]"
bool parse_mode(const char *text, struct mode *mode, struct error *error);

struct words {
	char *at[MAX_WORDS + 1]; // ends with NULL
	int count;
};

// Splits `line` in place at white space. Single or double quotes keep a word together.
bool parse_words(char *line, struct words *words, struct error *error);

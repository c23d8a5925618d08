// The table of sections and keys, and how their values are stored.
#pragma once

#include "config/config.h"

#define MIN_SCALE 0.25
#define MAX_SCALE 8

enum value_type {
	VALUE_SWITCH,
	VALUE_CONDITION,
	VALUE_AUTO_SWITCH, // a condition that `auto` leaves unset
	VALUE_INT,
	VALUE_PIXELS,
	VALUE_TIME,
	VALUE_DECIMAL,
	VALUE_FACTOR,
	VALUE_FRACTION,
	VALUE_COLOR,
	VALUE_MODIFIER,
	VALUE_TRANSFORM,
	VALUE_MODE,
	VALUE_POSITION,
	VALUE_SIZE,
	VALUE_TEXT,
};

struct key {
	const char *name;
	enum value_type type;
	size_t offset, size;
	double low, high;
	const char *const *choices;
	const char *unit; // that a plain number may have; may be NULL
};

struct section {
	const char *name;
	const struct key *keys; // ends with an empty one
	// For a section with a name, where the config keeps its array. Else `item_size` is 0 and the
	// keys are the config's own.
	size_t item_size, array_offset, count_offset;
};

extern const struct section config_sections[]; // ends with an empty one

const struct section *section_find(const char *name, struct error *error);

// `item` is the config, or the struct of a section with a name.
bool section_set(const struct section *section, void *item, const char *key, const char *value,
	struct error *error);

// Finds or adds the struct of a section with a name.
void *section_item(const struct section *section, struct config *config, const char *name);

// Copies the keys that were given in `source`, sharing its strings.
void section_overlay(const struct section *section, void *target, const void *source);

void section_free(const struct section *section, struct config *config);

// The table of sections and keys, and how their values are stored.
#include "config/keys.h"

#include "config/bindings.h"
#include "util/alloc.h"
#include "util/suggest.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const struct section *section_find(const char *name, struct error *error) {
	struct suggestion suggestion = {.typed = name};
	for (const struct section *section = config_sections; section->name; section++) {
		if (strcasecmp(name, section->name) == 0) {
			return section;
		}
		suggestion_consider(&suggestion, section->name);
	}
	error_set(error, "there is no section [%s]", name);
	suggestion_append(&suggestion, error);
	return NULL;
}

static bool parse_value(const struct key *key, const char *text, void *field, struct error *error) {
	char number[PART_SIZE];
	text = key->unit && has_unit(text, key->unit, number) ? number : text;
	switch (key->type) {
	case VALUE_SWITCH:
		return parse_switch(text, field, error);
	case VALUE_CONDITION: {
		struct condition *condition = field;
		condition->set = true;
		return parse_switch(text, &condition->value, error);
	}
	case VALUE_AUTO_SWITCH: {
		struct condition *condition = field;
		condition->set = strcasecmp(text, "auto") != 0;
		return !condition->set || parse_switch(text, &condition->value, error) ||
			fail(error, "'%s' is not on, off or auto", text);
	}
	case VALUE_INT:
		return parse_int(text, (int)key->low, (int)key->high, field, error);
	case VALUE_PIXELS:
		return parse_pixels(text, (int)key->low, (int)key->high, field, error);
	case VALUE_TIME:
		return parse_time(text, (int)key->low, (int)key->high, field, error);
	case VALUE_FACTOR:
		return parse_factor(text, key->low, key->high, field, error);
	case VALUE_DECIMAL:
		return parse_decimal(text, key->low, key->high, field, error);
	case VALUE_FRACTION:
		return parse_fraction(text, field, error);
	case VALUE_COLOR:
		return parse_color(text, field, error);
	case VALUE_MODIFIER:
		return parse_choice(bindings_modifier_name(text), key->choices, field, error);
	case VALUE_TRANSFORM:
		return parse_transform(text, field, error);
	case VALUE_MODE:
		*(struct mode *)field = (struct mode){0};
		return strcasecmp(text, "preferred") == 0 || parse_mode(text, field, error);
	case VALUE_POSITION: {
		struct position *position = field;
		position->set = true;
		return parse_point(text, &position->x, &position->y, error);
	}
	case VALUE_SIZE: {
		struct size *size = field;
		return parse_size(text, 1, &size->width, &size->height, error);
	}
	case VALUE_TEXT:
		replace_string(field, text[0] ? text : NULL);
		return true;
	}
	return false;
}

// In any case, and with _ for -.
static bool is_key(const char *typed, const char *name) {
	for (; *typed && (*typed == '_' ? '-' : tolower((unsigned char)*typed)) == *name; typed++) {
		name++;
	}
	return !*typed && !*name;
}

bool section_set(const struct section *section, void *item, const char *key, const char *value,
	struct error *error) {
	struct suggestion suggestion = {.typed = key};
	for (size_t i = 0; section->keys[i].name; i++) {
		const struct key *candidate = &section->keys[i];
		if (!is_key(key, candidate->name)) {
			suggestion_consider(&suggestion, candidate->name);
			continue;
		}
		if (section->item_size) {
			((struct named *)item)->given |= UINT64_C(1) << i;
		}
		return parse_value(candidate, value, (char *)item + candidate->offset, error) ||
			fail(error, "%s: %s", candidate->name, error->text);
	}
	error_set(error, "[%s] has no key '%s'", section->name, key);
	suggestion_append(&suggestion, error);
	return false;
}

struct array {
	char **items;
	size_t *count;
};

static struct array section_array(const struct section *section, struct config *config) {
	return (struct array){(void *)((char *)config + section->array_offset),
		(void *)((char *)config + section->count_offset)};
}

static struct named *item_at(const struct section *section, struct array array, size_t index) {
	return (void *)(*array.items + index * section->item_size);
}

void *section_item(const struct section *section, struct config *config, const char *name) {
	struct array array = section_array(section, config);
	for (size_t i = 0; i < *array.count; i++) {
		if (strcmp(item_at(section, array, i)->name, name) == 0) {
			return item_at(section, array, i);
		}
	}
	*array.items = xreallocarray(*array.items, *array.count + 1, section->item_size);
	struct named *item = memset(item_at(section, array, (*array.count)++), 0, section->item_size);
	item->name = xstrdup(name);
	return item;
}

void section_overlay(const struct section *section, void *target, const void *source) {
	uint64_t given = ((const struct named *)source)->given;
	((struct named *)target)->given |= given;
	for (size_t i = 0; section->keys[i].name; i++) {
		const struct key *key = &section->keys[i];
		if (given >> i & 1) {
			memcpy((char *)target + key->offset, (const char *)source + key->offset, key->size);
		}
	}
}

static void free_strings(const struct section *section, void *item) {
	for (const struct key *key = section->keys; key->name; key++) {
		if (key->type == VALUE_TEXT) {
			replace_string((void *)((char *)item + key->offset), NULL);
		}
	}
}

void section_free(const struct section *section, struct config *config) {
	if (!section->item_size) {
		free_strings(section, config);
		return;
	}
	struct array array = section_array(section, config);
	for (size_t i = 0; i < *array.count; i++) {
		free_strings(section, item_at(section, array, i));
		free(item_at(section, array, i)->name);
	}
	free(*array.items);
}

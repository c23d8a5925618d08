// Reads INI text with inih. We feed it line by line, which gives every error a line number, and
// we read section headers ourselves, as inih cuts long ones short and hides empty ones. Values come
// from our own copy of the line, as inih would take the ; out of a command.
#include "config/bindings.h"
#include "config/keys.h"
#include "config/text.h"
#include "scrim.ini.h"
#include "util/alloc.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LONGEST_LINE 8192

struct parser {
	struct config *config;
	command_check_func check;
	const char *next, *end;
	int line;
	char copy[LONGEST_LINE + 2];
	const struct section *section;
	void *item;
	int keymap_line; // the last that named a layout
	int failed_line; // 0 so far
	struct error *error;
};

static bool enter_section(struct parser *parser, char *header) {
	// A name may be a pattern with brackets of its own.
	char *close = strchr(header, ']');
	while (close && !strchr("#;", close[1 + strspn(close + 1, " \t")]) && strchr(close + 1, ']')) {
		close = strchr(close + 1, ']');
	}
	if (!close) {
		return fail(parser->error, "the section's ] is missing");
	}
	*close = 0;
	char *rest = text_trim(close + 1);
	if (rest[0] && !strchr("#;", rest[0])) {
		return fail(parser->error, "'%s' follows the section; put it on a line of its own", rest);
	}
	char *name = text_trim(header + 1);
	const char *kind = strsep(&name, " \t");
	parser->section = section_find(kind, parser->error);
	if (!parser->section) {
		return false;
	}
	if (!parser->section->item_size) {
		parser->item = parser->config;
		return !name || fail(parser->error, "[%s] takes no name", kind);
	}
	if (!name) {
		return fail(parser->error, "this section needs a name: [%s NAME]", kind);
	}
	name = text_clean_value(name, false, parser->error);
	parser->item = name ? section_item(parser->section, parser->config, name) : NULL;
	return name;
}

static bool take_line(struct parser *parser, char *line, size_t size) {
	const char *start = parser->next;
	const char *newline = memchr(start, '\n', parser->end - start);
	const char *stop = newline ? newline : parser->end;
	parser->next = newline ? newline + 1 : parser->end;
	parser->line++;
	// To inih an indented line would continue the one before.
	while (start < stop && text_space_at(start)) {
		start += text_space_at(start);
	}
	while (start < stop && isspace((unsigned char)stop[-1])) {
		stop--;
	}
	size_t length = start < stop && !strchr("#;", *start) ? stop - start : 0;
	if (memchr(start, 0, stop - start)) {
		return fail(parser->error, "this holds a zero byte; save the file as UTF-8");
	}
	size = size < sizeof(parser->copy) ? size : sizeof(parser->copy);
	if (length + 2 > size) {
		return fail(parser->error, "the line is longer than %zu bytes", size - 2);
	}
	snprintf(line, size, "%.*s", (int)length, start);
	snprintf(parser->copy, sizeof(parser->copy), "%s", line);
	if (line[0] != '[') {
		return true;
	}
	bool ok = enter_section(parser, line);
	line[0] = 0;
	return ok;
}

static char *read_line(char *line, int size, void *data) {
	struct parser *parser = data;
	if (parser->failed_line || parser->next == parser->end) {
		return NULL;
	}
	if (!take_line(parser, line, size)) {
		parser->failed_line = parser->line;
		return NULL;
	}
	return line;
}

static void add_autostart(struct config *config, const char *name, const char *command) {
	config->autostart =
		xreallocarray(config->autostart, config->autostart_count + 1, sizeof(*config->autostart));
	config->autostart[config->autostart_count++] =
		(struct command_config){xstrdup(name), xstrdup(command)};
}

static bool is_command(const struct section *section, const char *key, const char *value) {
	if (strcmp(section->name, "bindings") == 0) {
		return strncmp(value + strspn(value, " \t\"'"), "exec", strlen("exec")) == 0;
	}
	return strcmp(section->name, "autostart") == 0 || strcasestr(key, "helper");
}

static bool set_pair(struct parser *parser, const char *key, char *value) {
	if (!parser->section) {
		return fail(parser->error, "'%s' comes before any [section]", key);
	}
	value = text_clean_value(value, is_command(parser->section, key, value), parser->error);
	if (!value) {
		return false;
	}
	if (strcmp(parser->section->name, "autostart") == 0) {
		add_autostart(parser->config, key, value);
		return true;
	}
	if (strcmp(parser->section->name, "bindings") != 0) {
		bool names_keymap = strcasecmp(key, "layout") == 0 || strcasecmp(key, "variant") == 0;
		parser->keymap_line = names_keymap ? parser->line : parser->keymap_line;
		return section_set(parser->section, parser->item, key, value, parser->error);
	}
	return bindings_set(parser->config, key, value, parser->error) &&
		(!parser->check || strcasecmp(value, "none") == 0 || parser->check(value, parser->error));
}

// The first = or :, unless that is a binding's key, as in "Mod+= = ...".
static char *find_separator(char *line) {
	char *first = line + strcspn(line, "=:"), *before = first;
	while (before > line && before[-1] == ' ') {
		before--;
	}
	char *second = first + 1 + strspn(first + 1, " \t");
	return before > line && before[-1] == '+' && *second == '=' ? second : first;
}

static int handle_pair(void *data, const char *section, const char *key, const char *value) {
	struct parser *parser = data;
	char *whole_value = find_separator(parser->copy);
	*whole_value++ = 0;
	if (!set_pair(parser, text_trim(parser->copy), whole_value)) {
		parser->failed_line = parser->line;
	}
	return !parser->failed_line;
}

static bool parse_into(struct config *config, const char *name, const char *text, size_t length,
	command_check_func check, struct error *error) {
#if HAVE_INI_MAX_LINE
	ini_max_line = LONGEST_LINE + 2;
#endif
	struct parser parser = {
		.config = config, .check = check, .next = text, .end = text + length, .error = error};
	int line = ini_parse_stream(read_line, &parser, handle_pair, &parser);
	if (line && line != parser.failed_line) {
		return fail(error, "%s:%d: expected 'key = value' or a [section]", name, line);
	}
	if (parser.failed_line) {
		return fail(error, "%s:%d: %s", name, parser.failed_line, error->text);
	}
	for (size_t i = 0; i < config->input_count; i++) {
		const struct input_config *input = &config->inputs[i];
		if (input->keymap.layout && !keymap_exists(&input->keymap)) {
			return fail(error, "%s: [input %s]: xkb has no such layout or variant", name,
				input->named.name);
		}
	}
	return !parser.keymap_line || keymap_exists(&config->keymap) ||
		fail(error, "%s:%d: xkb has no such layout or variant", name, parser.keymap_line);
}

struct config *config_default(void) {
	struct config *config = xcalloc(1, sizeof(*config));
	struct error error;
	if (!parse_into(config, "the defaults", scrim_ini, strlen(scrim_ini), NULL, &error)) {
		fprintf(stderr, "%s\n", error.text);
		abort();
	}
	for (size_t i = 0; i < config->binding_count; i++) {
		config->bindings[i].is_default = true;
	}
	return config;
}

struct config *config_parse(const char *name, const char *text, size_t length,
	command_check_func check, struct error *error) {
	struct config *config = config_default();
	char *decoded = text_decode(text, &length);
	if (!decoded) {
		error_set(error, "%s:1: this is broken UTF-16; save the file as UTF-8", name);
	}
	if (!decoded || !parse_into(config, name, decoded, length, check, error)) {
		config_destroy(config);
		config = NULL;
	}
	free(decoded);
	return config;
}

void config_destroy(struct config *config) {
	if (!config) {
		return;
	}
	for (const struct section *section = config_sections; section->name; section++) {
		section_free(section, config);
	}
	bindings_free(config);
	for (size_t i = 0; i < config->autostart_count; i++) {
		free(config->autostart[i].name);
		free(config->autostart[i].command);
	}
	free(config->autostart);
	free(config);
}

// The settings: built-in defaults, with one INI file laid over them. A config never changes once
// it is loaded.
#pragma once

#include "util/parse.h"

#include <stddef.h>

// For a number or a switch that nothing has set.
#define UNSET (-1)

enum modifier_choice {
	MODIFIER_AUTO, // Super, or Alt when nested, where the host keeps Super
	MODIFIER_SUPER,
	MODIFIER_ALT,
	MODIFIER_CTRL,
};

// What every section with a name, such as [output DP-1], begins with.
struct named {
	char *name;
	uint64_t given; // a bit for each of the section's keys
};

struct position {
	bool set;
	int x, y;
};

struct output_config {
	struct named named;
	bool enabled;
	bool adaptive_sync;
	struct mode mode; // zeroes for the preferred one
	struct position position;
	double scale;
	int transform;
};

struct rule {
	struct named named;
	// What it matches. Each is a shell pattern, or NULL for anything.
	char *app_id, *title, *namespace;
	// What it sets.
	int corner_radius, blur_radius;
	bool planes;
};

// The same bits as wlroots' and xkb's modifier masks.
enum {
	KEY_MODIFIER_SHIFT = 1 << 0,
	KEY_MODIFIER_CTRL = 1 << 2,
	KEY_MODIFIER_ALT = 1 << 3,
	KEY_MODIFIER_SUPER = 1 << 6,
	KEY_MODIFIER_CHOSEN = 1 << 8, // "Mod"
};

struct binding {
	uint32_t modifiers;
	uint32_t keysym; // in lower case
	char *command;
};

struct config {
	char *path; // NULL if there was no file

	int corner_radius;
	uint32_t background;

	bool planes;
	int max_planes;
	int flatten_after; // ms; 0 for never
	double search_time; // ms

	char *backlight_device;
	double backlight_floor;

	int modifier; // enum modifier_choice

	struct output_config *outputs;
	size_t output_count;
	struct rule *rules;
	size_t rule_count;
	struct binding *bindings;
	size_t binding_count;
};

// Says whether a binding's command exists and has the right arguments.
typedef bool (*command_check_func)(const char *command, struct error *error);

// Loads `path`, or with NULL the user's file or else the system's. A failure reads
// "FILE:LINE: cause".
struct config *config_load(const char *path, command_check_func check, struct error *error);
struct config *config_parse(const char *name, const char *text, size_t length,
	command_check_func check, struct error *error);
struct config *config_default(void);
void config_destroy(struct config *config);

// Every [output] section that matches `name`, in order. Strings stay the config's.
struct output_config config_for_output(const struct config *config, const char *name);
bool output_config_set(
	struct output_config *output, const char *key, const char *value, struct error *error);

struct rule_subject {
	const char *app_id, *title; // for a window
	const char *namespace; // for a layer-shell surface, else NULL
};

// Every [rule] that matches, in order. Strings stay the config's.
struct rule config_for_surface(const struct config *config, const struct rule_subject *subject);

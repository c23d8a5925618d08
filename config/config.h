// The settings: built-in defaults, with one INI file laid over them. A config never changes once
// it is loaded.
#pragma once

#include "util/parse.h"

#include <stddef.h>

// For a number or a switch that nothing has set.
#define UNSET (-1)

#define WORKSPACES 9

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

// A switch that may also be left out.
struct condition {
	bool set, value;
};

// What changes pixels or layer tables is left off in headless runs, where scripts check them.
static inline bool auto_switch_is_on(struct condition value, bool headless) {
	return value.set ? value.value : !headless;
}

struct pointer_config {
	bool natural_scroll, left_handed, flat;
	double speed;
	bool tap, disable_while_typing; // touchpads only
};

struct keymap_config {
	char *layout, *variant, *options, *model; // NULL for xkb's default
};

// For one device. Without such a section it has the settings of its kind.
struct input_config {
	struct named named;
	bool enabled;
	char *output; // as an [output] section names one; may be NULL
	struct pointer_config pointer;
	struct keymap_config keymap;
};

struct command_config {
	char *name, *command;
};

struct backlight_choice {
	char *device; // a name, a path, "auto", "none" or "software"; may be NULL
	char *helper; // a command; may be NULL
};

struct output_config {
	struct named named;
	bool enabled;
	bool adaptive_sync;
	struct mode mode; // zeroes for the preferred one
	struct position position;
	double scale;
	int transform;
	// Only in the config's own sections:
	struct backlight_choice backlight;
	char *touchscreen; // a pattern for a device's name; may be NULL
};

struct output_identity {
	const char *name;
	const char *make, *model, *serial; // may be NULL
};

struct size {
	int width, height; // zeroes if it is not set
};

struct rule {
	struct named named;
	// What it matches. Each is a shell pattern, or NULL for anything.
	char *app_id, *title, *namespace;
	struct condition fullscreen;
	// What it sets.
	int corner_radius, blur_radius;
	double opacity;
	bool planes, video, capture;
	int workspace;
	bool on_top, all_workspaces;
	struct size size;
	struct position position;
	struct condition frame;
	double brightness, min_brightness, max_brightness;
	bool allow_brightness;
};

// The same bits as wlroots' and xkb's modifier masks.
enum {
	KEY_MODIFIER_SHIFT = 1 << 0,
	KEY_MODIFIER_CTRL = 1 << 2,
	KEY_MODIFIER_ALT = 1 << 3,
	KEY_MODIFIER_SUPER = 1 << 6,
	KEY_MODIFIER_CHOSEN = 1 << 8, // "Mod"
};

enum {
	WHEEL_UP = 1,
	WHEEL_DOWN,
};

struct binding {
	uint32_t modifiers;
	uint32_t keysym; // in lower case; 0 for a button
	uint32_t button; // evdev's code, or a WHEEL_*
	char *keys; // as they were written
	bool always; // also while locked, or while a client has taken the shortcuts
	bool repeats;
	bool is_default;
	char *command;
};

struct config {
	int corner_radius, blur_radius;
	uint32_t background;
	int border_width;
	char *font;
	struct frame_colors {
		uint32_t border, title, text;
	} focused, unfocused;
	uint32_t urgent_border;
	char *cursor_theme;
	int cursor_size;
	struct condition shadows, minimize_button, gtk_frames;

	struct condition notices, window_list, snap_preview, menus, welcome;
	int notice_time; // ms

	bool planes;
	int max_planes;
	int flatten_after; // ms; 0 for never
	double search_time; // unused; the key stays valid for files that have it
	bool compose_late;
	struct condition offload_busy;
	double busy_rate;

	struct backlight_choice backlight;
	bool software_dimming;
	double backlight_floor;
	bool auto_brightness;
	int key_ramp, override_ramp, auto_rise, auto_fall; // ms

	int modifier; // enum modifier_choice
	struct keymap_config keymap;
	int repeat_rate, repeat_delay;
	struct pointer_config mouse, touchpad;

	bool xwayland;
	bool auto_reload;
	char *terminal, *launcher; // commands; NULL for whichever is installed
	struct command_config *autostart;
	size_t autostart_count;

	struct output_config *outputs;
	size_t output_count;
	struct input_config *inputs;
	size_t input_count;
	struct rule *rules;
	size_t rule_count;
	struct binding *bindings;
	size_t binding_count;

	bool is_users; // it is from a file that the user wrote or named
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

// `path`, or with NULL the user's file, whether or not it exists. The caller frees it.
char *config_find(const char *path);

// The KEY_MODIFIER_* that "Mod" stands for.
uint32_t config_chosen_modifier(const struct config *config, bool nested);

bool keymap_exists(const struct keymap_config *config);
// What the config leaves out comes from XKB_DEFAULT_*. If that makes no keymap, this sets `problem`
// and makes the nearest that it can, or returns NULL. The caller unrefs it.
struct xkb_keymap *keymap_compile(const struct keymap_config *config, struct error *problem);

bool output_section_matches(
	const struct output_config *section, const struct output_identity *output);

// Every [output] section that matches, in order. Strings stay the config's.
struct output_config config_for_output(
	const struct config *config, const struct output_identity *output);
struct backlight_choice config_for_backlight(
	const struct config *config, const struct output_identity *output);
bool config_maps_touchscreen(
	const struct config *config, const struct output_identity *output, const char *device);
bool output_config_set(
	struct output_config *output, const char *key, const char *value, struct error *error);

// The settings of its kind, and then every [input] section that matches. Strings stay the config's.
struct input_config config_for_input(const struct config *config, const char *name, bool touchpad);

// Whether settings from elsewhere are within the ranges of the keys.
bool output_config_is_valid(const struct output_config *output);

struct rule_subject {
	const char *app_id, *title; // for a window
	bool fullscreen;
	const char *namespace; // for a layer-shell surface, else NULL
};

// Every [rule] that matches, in order. Strings stay the config's.
struct rule config_for_surface(const struct config *config, const struct rule_subject *subject);

// Every key of the config. Their defaults are in scrim.ini.
#include "config/keys.h"

#define FIELD(type, member) offsetof(struct type, member), sizeof(((struct type *)0)->member)
#define NAMED(type, array, count)                                                                  \
	sizeof(struct type), offsetof(struct config, array), offsetof(struct config, count)

static const struct key appearance_keys[] = {
	{"corner-radius", VALUE_INT, FIELD(config, corner_radius), 0, 1000},
	{"background", VALUE_COLOR, FIELD(config, background)},
	{0},
};

static const struct key composition_keys[] = {
	{"planes", VALUE_SWITCH, FIELD(config, planes)},
	{"max-planes", VALUE_INT, FIELD(config, max_planes), 1, 16},
	{"flatten-after", VALUE_INT, FIELD(config, flatten_after), 0, 3600000},
	{"search-time", VALUE_DECIMAL, FIELD(config, search_time), 0.1, 1000},
	{0},
};

static const struct key backlight_keys[] = {
	{"device", VALUE_TEXT, FIELD(config, backlight_device)},
	{"floor", VALUE_FRACTION, FIELD(config, backlight_floor)},
	{0},
};

static const char *const modifiers[] = {"auto", "super", "alt", "ctrl", NULL};

static const struct key keyboard_keys[] = {
	{"modifier", VALUE_CHOICE, FIELD(config, modifier), .choices = modifiers},
	{0},
};

static const struct key output_keys[] = {
	{"enabled", VALUE_SWITCH, FIELD(output_config, enabled)},
	{"mode", VALUE_MODE, FIELD(output_config, mode)},
	{"position", VALUE_POSITION, FIELD(output_config, position)},
	{"scale", VALUE_DECIMAL, FIELD(output_config, scale), 0.25, 8},
	{"transform", VALUE_TRANSFORM, FIELD(output_config, transform)},
	{"adaptive-sync", VALUE_SWITCH, FIELD(output_config, adaptive_sync)},
	{0},
};

static const struct key rule_keys[] = {
	{"app-id", VALUE_TEXT, FIELD(rule, app_id)},
	{"title", VALUE_TEXT, FIELD(rule, title)},
	{"namespace", VALUE_TEXT, FIELD(rule, namespace)},
	{"corner-radius", VALUE_INT, FIELD(rule, corner_radius), 0, 1000},
	{"blur-radius", VALUE_INT, FIELD(rule, blur_radius), 0, 128},
	{"planes", VALUE_SWITCH, FIELD(rule, planes)},
	{0},
};

static const struct key no_keys[] = {{0}};

const struct section config_sections[] = {
	{"appearance", appearance_keys},
	{"composition", composition_keys},
	{"backlight", backlight_keys},
	{"keyboard", keyboard_keys},
	{"bindings", no_keys},
	{"output", output_keys, NAMED(output_config, outputs, output_count)},
	{"rule", rule_keys, NAMED(rule, rules, rule_count)},
	{0},
};

// Every key of the config. Their defaults are in scrim.ini.
#include "config/keys.h"

#define FIELD(type, member) offsetof(struct type, member), sizeof(((struct type *)0)->member)
#define NAMED(type, array, count)                                                                  \
	sizeof(struct type), offsetof(struct config, array), offsetof(struct config, count)

static const struct key appearance_keys[] = {
	{"corner-radius", VALUE_PIXELS, FIELD(config, corner_radius), 0, 1000},
	{"blur-radius", VALUE_PIXELS, FIELD(config, blur_radius), 0, 128},
	{"background", VALUE_COLOR, FIELD(config, background)},
	{"border-width", VALUE_PIXELS, FIELD(config, border_width), 0, 32},
	{"font", VALUE_TEXT, FIELD(config, font)},
	{"focused-border", VALUE_COLOR, FIELD(config, focused.border)},
	{"focused-title", VALUE_COLOR, FIELD(config, focused.title)},
	{"focused-text", VALUE_COLOR, FIELD(config, focused.text)},
	{"unfocused-border", VALUE_COLOR, FIELD(config, unfocused.border)},
	{"unfocused-title", VALUE_COLOR, FIELD(config, unfocused.title)},
	{"unfocused-text", VALUE_COLOR, FIELD(config, unfocused.text)},
	{"urgent-border", VALUE_COLOR, FIELD(config, urgent_border)},
	{"cursor-theme", VALUE_TEXT, FIELD(config, cursor_theme)},
	{"cursor-size", VALUE_PIXELS, FIELD(config, cursor_size), 8, 256},
	{"shadows", VALUE_AUTO_SWITCH, FIELD(config, shadows)},
	{"minimize-button", VALUE_AUTO_SWITCH, FIELD(config, minimize_button)},
	{"gtk-frames", VALUE_AUTO_SWITCH, FIELD(config, gtk_frames)},
	{0},
};

static const struct key osd_keys[] = {
	{"notices", VALUE_AUTO_SWITCH, FIELD(config, notices)},
	{"notice-time", VALUE_TIME, FIELD(config, notice_time), 1, 3600000},
	{"window-list", VALUE_AUTO_SWITCH, FIELD(config, window_list)},
	{"snap-preview", VALUE_AUTO_SWITCH, FIELD(config, snap_preview)},
	{"menus", VALUE_AUTO_SWITCH, FIELD(config, menus)},
	{"welcome", VALUE_AUTO_SWITCH, FIELD(config, welcome)},
	{0},
};

static const struct key composition_keys[] = {
	{"planes", VALUE_SWITCH, FIELD(config, planes)},
	{"max-planes", VALUE_INT, FIELD(config, max_planes), 1, 16},
	{"flatten-after", VALUE_TIME, FIELD(config, flatten_after), 0, 3600000},
	{"offload-busy", VALUE_AUTO_SWITCH, FIELD(config, offload_busy)},
	{"busy-rate", VALUE_DECIMAL, FIELD(config, busy_rate), 0, 1000, .unit = "Hz"},
	{"late", VALUE_SWITCH, FIELD(config, compose_late)},
	{"search-time", VALUE_DECIMAL, FIELD(config, search_time), 0.1, 1000, .unit = "ms"},
	{0},
};

static const struct key backlight_keys[] = {
	{"device", VALUE_TEXT, FIELD(config, backlight.device)},
	{"helper", VALUE_TEXT, FIELD(config, backlight.helper)},
	{"software", VALUE_SWITCH, FIELD(config, software_dimming)},
	{"key-ramp", VALUE_TIME, FIELD(config, key_ramp), 0, 60000},
	{"override-ramp", VALUE_TIME, FIELD(config, override_ramp), 0, 60000},
	{"auto", VALUE_SWITCH, FIELD(config, auto_brightness)},
	{"auto-rise", VALUE_TIME, FIELD(config, auto_rise), 0, 60000},
	{"auto-fall", VALUE_TIME, FIELD(config, auto_fall), 0, 60000},
	{"floor", VALUE_FRACTION, FIELD(config, backlight_floor)},
	{0},
};

static const char *const modifiers[] = {"auto", "super", "alt", "ctrl", NULL};

static const struct key keyboard_keys[] = {
	{"modifier", VALUE_MODIFIER, FIELD(config, modifier), .choices = modifiers},
	{"layout", VALUE_TEXT, FIELD(config, keymap.layout)},
	{"variant", VALUE_TEXT, FIELD(config, keymap.variant)},
	{"options", VALUE_TEXT, FIELD(config, keymap.options)},
	{"model", VALUE_TEXT, FIELD(config, keymap.model)},
	{"repeat-rate", VALUE_INT, FIELD(config, repeat_rate), 0, 1000, .unit = "Hz"},
	{"repeat-delay", VALUE_TIME, FIELD(config, repeat_delay), 1, 10000},
	{0},
};

static const struct key mouse_keys[] = {
	{"natural-scroll", VALUE_SWITCH, FIELD(config, mouse.natural_scroll)},
	{"left-handed", VALUE_SWITCH, FIELD(config, mouse.left_handed)},
	{"flat", VALUE_SWITCH, FIELD(config, mouse.flat)},
	{"speed", VALUE_DECIMAL, FIELD(config, mouse.speed), -1, 1},
	{0},
};

static const struct key touchpad_keys[] = {
	{"natural-scroll", VALUE_SWITCH, FIELD(config, touchpad.natural_scroll)},
	{"left-handed", VALUE_SWITCH, FIELD(config, touchpad.left_handed)},
	{"flat", VALUE_SWITCH, FIELD(config, touchpad.flat)},
	{"speed", VALUE_DECIMAL, FIELD(config, touchpad.speed), -1, 1},
	{"tap", VALUE_SWITCH, FIELD(config, touchpad.tap)},
	{"disable-while-typing", VALUE_SWITCH, FIELD(config, touchpad.disable_while_typing)},
	{0},
};

static const struct key input_keys[] = {
	{"enabled", VALUE_SWITCH, FIELD(input_config, enabled)},
	{"output", VALUE_TEXT, FIELD(input_config, output)},
	{"natural-scroll", VALUE_SWITCH, FIELD(input_config, pointer.natural_scroll)},
	{"left-handed", VALUE_SWITCH, FIELD(input_config, pointer.left_handed)},
	{"flat", VALUE_SWITCH, FIELD(input_config, pointer.flat)},
	{"speed", VALUE_DECIMAL, FIELD(input_config, pointer.speed), -1, 1},
	{"tap", VALUE_SWITCH, FIELD(input_config, pointer.tap)},
	{"disable-while-typing", VALUE_SWITCH, FIELD(input_config, pointer.disable_while_typing)},
	{"layout", VALUE_TEXT, FIELD(input_config, keymap.layout)},
	{"variant", VALUE_TEXT, FIELD(input_config, keymap.variant)},
	{"options", VALUE_TEXT, FIELD(input_config, keymap.options)},
	{"model", VALUE_TEXT, FIELD(input_config, keymap.model)},
	{0},
};

static const struct key session_keys[] = {
	{"terminal", VALUE_TEXT, FIELD(config, terminal)},
	{"launcher", VALUE_TEXT, FIELD(config, launcher)},
	{"xwayland", VALUE_SWITCH, FIELD(config, xwayland)},
	{"auto-reload", VALUE_SWITCH, FIELD(config, auto_reload)},
	{0},
};

static const struct key output_keys[] = {
	{"enabled", VALUE_SWITCH, FIELD(output_config, enabled)},
	{"mode", VALUE_MODE, FIELD(output_config, mode)},
	{"position", VALUE_POSITION, FIELD(output_config, position)},
	{"scale", VALUE_FACTOR, FIELD(output_config, scale), MIN_SCALE, MAX_SCALE},
	{"transform", VALUE_TRANSFORM, FIELD(output_config, transform)},
	{"adaptive-sync", VALUE_SWITCH, FIELD(output_config, adaptive_sync)},
	{"backlight", VALUE_TEXT, FIELD(output_config, backlight.device)},
	{"backlight-helper", VALUE_TEXT, FIELD(output_config, backlight.helper)},
	{"touchscreen", VALUE_TEXT, FIELD(output_config, touchscreen)},
	{0},
};

static const struct key rule_keys[] = {
	{"app-id", VALUE_TEXT, FIELD(rule, app_id)},
	{"title", VALUE_TEXT, FIELD(rule, title)},
	{"namespace", VALUE_TEXT, FIELD(rule, namespace)},
	{"fullscreen", VALUE_CONDITION, FIELD(rule, fullscreen)},
	{"corner-radius", VALUE_PIXELS, FIELD(rule, corner_radius), 0, 1000},
	{"blur-radius", VALUE_PIXELS, FIELD(rule, blur_radius), 0, 128},
	{"opacity", VALUE_FRACTION, FIELD(rule, opacity)},
	{"planes", VALUE_SWITCH, FIELD(rule, planes)},
	{"video", VALUE_SWITCH, FIELD(rule, video)},
	{"capture", VALUE_SWITCH, FIELD(rule, capture)},
	{"workspace", VALUE_INT, FIELD(rule, workspace), 1, WORKSPACES},
	{"on-top", VALUE_SWITCH, FIELD(rule, on_top)},
	{"all-workspaces", VALUE_SWITCH, FIELD(rule, all_workspaces)},
	{"size", VALUE_SIZE, FIELD(rule, size)},
	{"position", VALUE_POSITION, FIELD(rule, position)},
	{"frame", VALUE_CONDITION, FIELD(rule, frame)},
	{"brightness", VALUE_FRACTION, FIELD(rule, brightness)},
	{"allow-brightness", VALUE_SWITCH, FIELD(rule, allow_brightness)},
	{"min-brightness", VALUE_FRACTION, FIELD(rule, min_brightness)},
	{"max-brightness", VALUE_FRACTION, FIELD(rule, max_brightness)},
	{0},
};

static const struct key no_keys[] = {{0}};

const struct section config_sections[] = {
	{"appearance", appearance_keys},
	{"osd", osd_keys},
	{"composition", composition_keys},
	{"backlight", backlight_keys},
	{"keyboard", keyboard_keys},
	{"mouse", mouse_keys},
	{"touchpad", touchpad_keys},
	{"session", session_keys},
	{"autostart", no_keys},
	{"bindings", no_keys},
	{"output", output_keys, NAMED(output_config, outputs, output_count)},
	{"input", input_keys, NAMED(input_config, inputs, input_count)},
	{"rule", rule_keys, NAMED(rule, rules, rule_count)},
	{0},
};

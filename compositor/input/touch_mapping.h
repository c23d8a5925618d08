// Which output a touchscreen lies on.
#pragma once

struct config;
struct outputs;
struct wlr_touch;

// In this order: the one whose config names the device, the one that udev's WL_OUTPUT or the host
// names, the only one of the same size, an external one for a device on USB, or the built-in panel.
// NULL if there is no telling.
struct output *touch_find_output(
	struct outputs *outputs, const struct config *config, struct wlr_touch *touch);

// The only one of about that size, or NULL.
struct output *output_of_size(struct outputs *outputs, double width_mm, double height_mm);

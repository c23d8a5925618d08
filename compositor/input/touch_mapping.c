// Which output a touchscreen lies on.
#include "compositor/input/touch_mapping.h"

#include "compositor/output/outputs.h"
#include "util/alloc.h"

#include <libudev.h>
#include <linux/input.h>
#include <math.h>
#include <wlr/backend/libinput.h>
#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_touch.h>

#define SIZE_TOLERANCE 0.05

// Laptops have USB inside them too, on ports that the firmware may call fixed.
static bool is_plugged_in(struct wlr_touch *touch) {
	struct libinput_device *device = wlr_input_device_is_libinput(&touch->base)
		? wlr_libinput_get_device_handle(&touch->base)
		: NULL;
	struct udev_device *udev = device ? libinput_device_get_udev_device(device) : NULL;
	if (!udev) {
		return false;
	}
	struct udev_device *port =
		udev_device_get_parent_with_subsystem_devtype(udev, "usb", "usb_device");
	bool fixed = port && strings_equal(udev_device_get_sysattr_value(port, "removable"), "fixed");
	udev_device_unref(udev);
	return libinput_device_get_id_bustype(device) == BUS_USB && !fixed;
}

static bool is_near(double a, double b) {
	return b > 0 && fabs(a - b) <= SIZE_TOLERANCE * b;
}

struct output *output_of_size(struct outputs *outputs, double width_mm, double height_mm) {
	struct output *output, *found = NULL;
	int count = 0;
	wl_list_for_each(output, &outputs->list, link) {
		const struct wlr_output *wlr = output->wlr_output;
		if (is_near(width_mm, wlr->phys_width) && is_near(height_mm, wlr->phys_height)) {
			found = output;
			count++;
		}
	}
	return count == 1 ? found : NULL;
}

struct output *touch_find_output(
	struct outputs *outputs, const struct config *config, struct wlr_touch *touch) {
	struct output *output, *external = NULL, *built_in = NULL;
	wl_list_for_each(output, &outputs->list, link) {
		struct output_identity identity = output_identify(output);
		if (config_maps_touchscreen(config, &identity, touch->base.name)) {
			return output;
		}
		if (output_is_built_in(output)) {
			built_in = built_in ? built_in : output;
		} else if (!external && !wlr_box_empty(&output->box)) {
			external = output;
		}
	}
	struct output *named = touch->output_name ? outputs_find(outputs, touch->output_name) : NULL;
	struct output *same_size = output_of_size(outputs, touch->width_mm, touch->height_mm);
	if (named || same_size) {
		return named ? named : same_size;
	}
	return built_in && (!external || !is_plugged_in(touch)) ? built_in : external;
}

// Finds an output's backlight with udev, and hears of devices that come, go or change.
#include "backlight/discovery.h"

#include "util/alloc.h"
#include "util/listener.h"

#include <libudev.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/util/log.h>

// Best first.
enum rank {
	RANK_FIRMWARE,
	RANK_PLATFORM,
	RANK_CONNECTOR,
	RANK_RAW,
	RANK_LED,
	RANK_NONE,
};

static const char *const explanations[] = {
	"it is the firmware's own interface to the built-in panel",
	"it is the platform's interface to the built-in panel",
	"it belongs to the output's connector",
	"it is a raw device that belongs to no connector",
	"it is an LED that is named as a panel's backlight",
	"no device belongs to this output",
};

// Whether the path leads through a connector, as .../drm/card0/card0-eDP-1/... does, and `*own`
// whether that is the one named.
static bool is_under_connector(const char *path, const char *connector, bool *own) {
	const char *card = strstr(path, "/drm/card");
	card = card ? strstr(card + strlen("/drm/card"), "/card") : NULL;
	const char *name = card ? strchr(card, '-') : NULL;
	size_t length = strlen(connector);
	*own = name && strncmp(name + 1, connector, length) == 0 && name[1 + length] == '/';
	return name;
}

static enum rank rank_of(struct udev_device *device, const struct panel *panel) {
	const char *name = udev_device_get_sysname(device);
	if (strcmp(udev_device_get_subsystem(device), "leds") == 0) {
		bool for_panel = strstr(name, "backlight") && !strstr(name, "kbd") &&
			!strstr(name, "key") && !strstr(name, "button");
		return for_panel && panel->built_in ? RANK_LED : RANK_NONE;
	}
	bool own = false;
	bool placed = is_under_connector(udev_device_get_syspath(device), panel->connector, &own);
	if (placed || !panel->built_in) {
		return own ? RANK_CONNECTOR : RANK_NONE;
	}
	const char *type = udev_device_get_sysattr_value(device, "type");
	if (type && strcmp(type, "firmware") == 0) {
		return RANK_FIRMWARE;
	}
	return type && strcmp(type, "platform") == 0 ? RANK_PLATFORM : RANK_RAW;
}

char *discovery_choose(struct discovery *discovery, const struct panel *panel, const char **why) {
	struct udev_enumerate *all = allocated(udev_enumerate_new(discovery->udev));
	udev_enumerate_add_match_subsystem(all, "backlight");
	udev_enumerate_add_match_subsystem(all, "leds");
	udev_enumerate_scan_devices(all);
	enum rank best = RANK_NONE;
	char *chosen = NULL;
	struct udev_list_entry *entry;
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(all)) {
		struct udev_device *device =
			udev_device_new_from_syspath(discovery->udev, udev_list_entry_get_name(entry));
		enum rank rank =
			device && udev_device_get_subsystem(device) ? rank_of(device, panel) : RANK_NONE;
		char *folder = rank < best ? xformat("/sys/class/%s/%s", udev_device_get_subsystem(device),
										 udev_device_get_sysname(device))
								   : NULL;
		if (folder && !panel->is_taken(folder, panel->data)) {
			best = rank;
			replace_string(&chosen, folder);
		}
		free(folder);
		udev_device_unref(device);
	}
	udev_enumerate_unref(all);
	*why = explanations[best];
	return chosen;
}

static int handle_monitor(int fd, uint32_t mask, void *data) {
	struct discovery *discovery = data;
	struct udev_device *device = udev_monitor_receive_device(discovery->monitor);
	const char *action = device ? udev_device_get_action(device) : NULL;
	if (action && strcmp(action, "change") == 0) {
		wl_signal_emit_mutable(&discovery->events.level, (void *)udev_device_get_sysname(device));
	} else if (action) {
		wl_signal_emit_mutable(&discovery->events.devices, NULL);
	}
	udev_device_unref(device);
	return 0;
}

struct discovery *discovery_create(struct wl_event_loop *loop) {
	struct discovery *discovery = xcalloc(1, sizeof(*discovery));
	wl_signal_init(&discovery->events.devices);
	wl_signal_init(&discovery->events.level);
	discovery->udev = allocated(udev_new());
	struct udev_monitor *monitor = discovery->monitor =
		udev_monitor_new_from_netlink(discovery->udev, "udev");
	if (monitor &&
		udev_monitor_filter_add_match_subsystem_devtype(monitor, "backlight", NULL) >= 0 &&
		udev_monitor_filter_add_match_subsystem_devtype(monitor, "leds", NULL) >= 0 &&
		udev_monitor_enable_receiving(monitor) >= 0) {
		discovery->source = wl_event_loop_add_fd(
			loop, udev_monitor_get_fd(monitor), WL_EVENT_READABLE, handle_monitor, discovery);
	}
	if (!discovery->source) {
		wlr_log(WLR_INFO, "udev cannot be heard, so backlights that appear later will be missed");
	}
	return discovery;
}

void discovery_destroy(struct discovery *discovery) {
	if (discovery) {
		event_source_clear(&discovery->source);
		udev_monitor_unref(discovery->monitor);
		udev_unref(discovery->udev);
		free(discovery);
	}
}

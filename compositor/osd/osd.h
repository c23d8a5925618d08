// What Scrim shows of its own accord: notices, menus, the sheet of keys, the Alt+Tab list and the
// preview of a snap.
#pragma once

#include "compositor/osd/menu.h"
#include "compositor/shell/window.h"

// Runs a command. False if it declined, as what it needs is not installed.
typedef bool (*command_func)(const char *command, void *data);

struct osd {
	// private
	struct shell *shell;
	bool nested;
	command_func run_command;
	void *command_data;
	struct panel notice, sheet, list, preview;
	struct menu menu;
	struct wl_event_source *notice_timer, *list_update;
	struct wl_listener window, workspace, arranged, keyboard_focus, lock, outputs_change;
};

struct osd *osd_create(struct shell *shell, bool nested, command_func run_command, void *data);
void osd_destroy(struct osd *osd);
// Call when the config has changed.
void osd_hide_all(struct osd *osd);

// With a NULL screen it is on the active one. `detail` may be NULL, and a `meter` below 0 is none.
void osd_notify(struct osd *osd, const struct shell_output *screen, const char *text,
	const char *detail, double meter);
// The same for something that went wrong, which stays for longer.
void osd_warn(struct osd *osd, const char *text, const char *detail);

void osd_toggle_keys(struct osd *osd);
// Shows the keys, if the config says so or there is none.
void osd_welcome(struct osd *osd);

// `window` is NULL for the desktop's. The first is for a click, and does nothing if menus are off.
void osd_open_menu_at(struct osd *osd, struct window *window, double x, double y);
void osd_open_menu(struct osd *osd, struct window *window);
// While it has, clients get no new presses.
bool osd_has_menu(const struct osd *osd);

// Shows where a window that is being dragged would go. TILE_NONE hides that.
void osd_preview_snap(
	struct osd *osd, struct window *window, const struct shell_output *screen, enum tile tile);

// Input comes here before it goes to a client. Those that return true have used it up.
void osd_motion(struct osd *osd, double x, double y);
bool osd_press(struct osd *osd, double x, double y);
void osd_release(struct osd *osd, double x, double y);
bool osd_key(struct osd *osd, uint32_t keysym);

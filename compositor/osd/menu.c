// The menu of the desktop, or of a window. Each item is a command.
#include "compositor/osd/menu.h"

#include "compositor/osd/key_names.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/window.h"
#include "util/alloc.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <xkbcommon/xkbcommon-keysyms.h>

// The release of the click that opened it must not choose, if the hand shakes a little.
#define ARMING_DISTANCE 8

struct item {
	const char *label, *command;
};

static const struct item desktop_items[] = {
	{"Terminal", "terminal"},
	{"Launcher", "launcher"},
	{"Keys", "keys"},
	{"Reload", "reload"},
	{"Log out", "quit"},
};

static const struct item window_items[] = {
	{"Minimise", "window minimize"},
	{"Maximise", "window maximize toggle"},
	{"Fullscreen", "window fullscreen toggle"},
	{"Always on top", "window on-top toggle"},
	{"On every workspace", "window all-workspaces toggle"},
	{"To the previous workspace", "window workspace previous"},
	{"To the next workspace", "window workspace next"},
	{"Close", "window close"},
};

static const struct item *items_of(const struct menu *menu, int *count) {
	*count = menu->window ? LENGTH(window_items) : LENGTH(desktop_items);
	return menu->window ? window_items : desktop_items;
}

static void draw(struct menu *menu) {
	const struct window *window = menu->window;
	bool checked[LENGTH(window_items)] = {false, window && window->tile == TILE_MAXIMIZED,
		window && window->fullscreen, window && window->on_top, window && window->all_workspaces};
	struct panel_row rows[LENGTH(window_items)];
	struct panel_content content = {.heading = window ? window->title : NULL,
		.rows = rows,
		.selected = menu->selected,
		.scrolls = true};
	const struct item *items = items_of(menu, &content.count);
	for (int i = 0; i < content.count; i++) {
		rows[i] = (struct panel_row){items[i].label,
			checked[i] ? xstrdup("✓")
					   : key_names_for(items[i].command, menu->panel.shell->config, menu->nested)};
	}
	panel_show(&menu->panel, menu->screen, &content, window && window->descriptor.attrs.no_capture);
	for (int i = 0; i < content.count; i++) {
		free((char *)rows[i].detail);
	}
}

void menu_open(struct menu *menu, struct window *window, int x, int y, bool by_key, bool nested) {
	menu_close(menu);
	menu->screen = shell_output_nearest(menu->panel.shell, x, y);
	if (menu->screen) {
		menu->window = window;
		menu->nested = nested;
		menu->selected = by_key ? 0 : -1;
		menu->armed = false;
		menu->panel.x = x;
		menu->panel.y = y;
		draw(menu);
	}
}

void menu_close(struct menu *menu) {
	panel_hide(&menu->panel);
	menu->window = NULL;
}

static void select_item(struct menu *menu, int index) {
	if (index != menu->selected) {
		menu->selected = index;
		draw(menu);
	}
}

static char *choose(struct menu *menu) {
	int count = 0;
	const char *command = items_of(menu, &count)[menu->selected].command;
	char *line = menu->window ? xformat("%s --id %u", command, menu->window->id) : xstrdup(command);
	menu_close(menu);
	return line;
}

void menu_motion(struct menu *menu, double x, double y) {
	menu->armed |= hypot(x - menu->panel.x, y - menu->panel.y) >= ARMING_DISTANCE;
	if (menu->armed) {
		select_item(menu, panel_row_at(&menu->panel, x, y));
	}
}

void menu_press(struct menu *menu, double x, double y) {
	if (wlr_box_contains_point(&menu->panel.box, x, y)) {
		menu->armed = true;
		menu_motion(menu, x, y);
	} else {
		menu_close(menu);
	}
}

char *menu_release(struct menu *menu, double x, double y) {
	bool on_item = menu->selected >= 0 && menu->selected == panel_row_at(&menu->panel, x, y);
	return menu->armed && on_item ? choose(menu) : NULL;
}

char *menu_key(struct menu *menu, uint32_t keysym) {
	int count = 0, at = menu->selected;
	const struct item *items = items_of(menu, &count);
	switch (keysym) {
	case XKB_KEY_Escape:
		menu_close(menu);
		return NULL;
	case XKB_KEY_Return:
	case XKB_KEY_KP_Enter:
	case XKB_KEY_space:
		return at < 0 ? NULL : choose(menu);
	case XKB_KEY_Down:
	case XKB_KEY_Tab:
		at = (at + 1) % count;
		break;
	case XKB_KEY_Up:
	case XKB_KEY_ISO_Left_Tab:
		at = (at < 1 ? count : at) - 1;
		break;
	case XKB_KEY_Home:
	case XKB_KEY_End:
		at = keysym == XKB_KEY_Home ? 0 : count - 1;
		break;
	default: // the next item that begins with that letter
		for (int step = count; step > 0; step--) {
			int index = (menu->selected + step) % count;
			at = (uint32_t)tolower(items[index].label[0]) == keysym ? index : at;
		}
	}
	select_item(menu, at);
	return NULL;
}

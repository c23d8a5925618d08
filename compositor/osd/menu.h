// The menu of the desktop, or of a window. Each item is a command.
#pragma once

#include "compositor/osd/panel.h"

struct menu {
	struct panel panel;
	struct window *window; // NULL for the desktop's

	// private
	struct shell_output *screen;
	bool nested;
	int selected; // -1 for none
	bool armed; // the pointer has been used on it, so a release chooses
};

// Beside a point in the layout. From the keyboard, its first item is selected.
void menu_open(struct menu *menu, struct window *window, int x, int y, bool by_key, bool nested);
void menu_close(struct menu *menu);

void menu_motion(struct menu *menu, double x, double y);
// A press outside closes it.
void menu_press(struct menu *menu, double x, double y);

// If it chooses an item, each of these closes the menu and returns the command. The caller frees
// it.
char *menu_release(struct menu *menu, double x, double y);
char *menu_key(struct menu *menu, uint32_t keysym);

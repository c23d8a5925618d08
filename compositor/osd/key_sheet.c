// A sheet of the present bindings.
#include "compositor/osd/key_sheet.h"

#include "compositor/osd/key_names.h"
#include "compositor/shell/shell.h"
#include "config/config.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <string.h>
#include <xkbcommon/xkbcommon-keysyms.h>

#define SHORTEST_SERIES 3

static const char *last_number(const char *text) {
	const char *end = text + strlen(text);
	while (end > text && end[-1] >= '0' && end[-1] <= '9') {
		end--;
	}
	return end;
}

// As Mod+2 = workspace 2 follows Mod+1 = workspace 1.
static bool follows(const struct binding *next, const struct binding *last) {
	const char *a = last_number(last->command), *b = last_number(next->command);
	size_t stem = a - last->command;
	bool counts = (next->keysym > XKB_KEY_0 && next->keysym <= XKB_KEY_9) ||
		(next->keysym > XKB_KEY_F1 && next->keysym <= XKB_KEY_F35);
	return counts && next->modifiers == last->modifiers && next->keysym == last->keysym + 1 && *a &&
		b == next->command + stem && strncmp(next->command, last->command, stem) == 0 &&
		strtol(b, NULL, 10) - 1 == strtol(a, NULL, 10);
}

// One row for the bindings from `first` to `last`. The caller frees its strings.
static struct panel_row make_row(const struct binding *first, const struct binding *last,
	const struct config *config, bool nested) {
	char *keys = key_names_of(first, config, nested);
	if (first == last) {
		return (struct panel_row){keys, xstrdup(first->command)};
	}
	char *last_keys = key_names_of(last, config, nested);
	struct panel_row row = {xformat("%s…%s", keys, last_number(last_keys)),
		xformat("%s…%s", first->command, last_number(last->command))};
	free(last_keys);
	free(keys);
	return row;
}

void key_sheet_show(struct panel *panel, const struct shell_output *screen, bool nested) {
	const struct config *config = panel->shell->config;
	struct panel_row *rows = xcalloc(config->binding_count + 1, sizeof(*rows));
	int count = 0;
	const struct binding *end = config->bindings + config->binding_count;
	for (const struct binding *first = config->bindings, *last; first < end; first = last + 1) {
		for (last = first; last + 1 < end && follows(last + 1, last);) {
			last++;
		}
		last = last - first + 1 < SHORTEST_SERIES ? first : last;
		// Keys such as Mute have their meaning printed on them.
		if ((!first->is_default || first->modifiers) &&
			(first != last || key_is_in_force(first, config, nested))) {
			rows[count++] = make_row(first, last, config, nested);
		}
	}
	panel_show(panel, screen,
		&(struct panel_content){
			.heading = "Keys", .rows = rows, .count = count, .selected = -1, .keeps_labels = true},
		false);
	for (int i = 0; i < count; i++) {
		free((char *)rows[i].label);
		free((char *)rows[i].detail);
	}
	free(rows);
}

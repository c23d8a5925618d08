// Reads a script and runs its statements.
#include "clients/scrim-client/script.h"

#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/expect.h"
#include "clients/scrim-client/frame.h"
#include "clients/scrim-client/properties.h"
#include "clients/scrim-client/role.h"
#include "clients/scrim-client/sender.h"
#include "scrim-brightness-v1-client-protocol.h"
#include "scrim-effects-v1-client-protocol.h"
#include "util/alloc.h"
#include "util/parse.h"
#include "util/suggest.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	OBJECT_EFFECTS,
	OBJECT_BRIGHTNESS
};
static const char *const objects[] = {"effects", "brightness", NULL};

static bool set_all(struct surface *surface, char **words, struct error *error) {
	for (; *words; words++) {
		if (!property_set(surface, *words, error)) {
			return false;
		}
	}
	return true;
}

static bool make(struct client *client, enum surface_kind kind, char **words, struct error *error) {
	if (surface_find(client, words[0], error)) {
		return fail(error, "there is already a surface called '%s'", words[0]);
	}
	struct surface *surface = surface_create(client, kind, words[0]);
	if (!parse_size(
			words[1], kind == SURFACE_LAYER ? 0 : 1, &surface->width, &surface->height, error) ||
		!set_all(surface, words + 2, error)) {
		return false;
	}
	return surface->parent || kind == SURFACE_WINDOW || kind == SURFACE_LAYER ||
		fail(error, "parent=NAME is missing");
}

static bool run_window(struct client *client, char **words, struct error *error) {
	return make(client, SURFACE_WINDOW, words, error);
}

static bool run_layer(struct client *client, char **words, struct error *error) {
	return make(client, SURFACE_LAYER, words, error);
}

static bool run_subsurface(struct client *client, char **words, struct error *error) {
	return make(client, SURFACE_SUBSURFACE, words, error);
}

static bool run_popup(struct client *client, char **words, struct error *error) {
	return make(client, SURFACE_POPUP, words, error);
}

static bool run_set(struct client *client, char **words, struct error *error) {
	struct surface *surface = surface_find(client, words[0], error);
	return surface && set_all(surface, words + 1, error);
}

static bool run_fill(struct client *client, char **words, struct error *error) {
	struct surface *surface = surface_find(client, words[0], error);
	struct paint paint = {.kind = PAINT_COLOR};
	struct rect rect;
	if (!surface || !parse_rect(words[1], &rect, error) ||
		!parse_color(words[2], &paint.color, error) || !role_configure(surface, error) ||
		!surface_prepare_canvas(surface, error)) {
		return false;
	}
	canvas_paint(&surface->canvas, &paint, rect);
	surface->dirty = true;
	return true;
}

static bool run_destroy(struct client *client, char **words, struct error *error) {
	struct surface *surface = surface_find(client, words[0], error);
	int object = 0;
	if (!surface || (words[1] && !parse_choice(words[1], objects, &object, error))) {
		return false;
	}
	if (!words[1]) {
		surface_destroy(surface);
		return true;
	}
	if (object == OBJECT_EFFECTS && surface->effects) {
		scrim_effects_v1_destroy(surface->effects);
		surface->effects = NULL;
	} else if (object == OBJECT_BRIGHTNESS && surface->brightness) {
		scrim_brightness_v1_destroy(surface->brightness);
		surface->brightness = NULL;
	} else {
		return fail(error, "%s has no %s object", words[0], words[1]);
	}
	surface->dirty = true;
	return true;
}

static bool run_another(struct client *client, char **words, struct error *error) {
	struct surface *surface = surface_find(client, words[0], error);
	int object = 0;
	if (!surface || !parse_choice(words[1], objects, &object, error)) {
		return false;
	}
	void *proxy = object == OBJECT_EFFECTS ? (void *)property_new_effects(surface, error)
										   : (void *)property_new_brightness(surface, error);
	surface_keep(surface, proxy);
	return proxy;
}

static bool run_truncate(struct client *client, char **words, struct error *error) {
	struct surface *surface = surface_find(client, words[0], error);
	if (!surface || !client_roundtrip(client, error)) {
		return false;
	}
	struct buffer *buffer;
	wl_list_for_each(buffer, &surface->buffers, link) {
		if (ftruncate(buffer->fd, 0) != 0) {
			return fail(error, "cannot truncate the buffers: %s; they need memory=unsealed",
				strerror(errno));
		}
		buffer->truncated = true;
	}
	return true;
}

static bool run_commit(struct client *client, char **words, struct error *error) {
	return frame_commit(client, error);
}

static bool run_frame(struct client *client, char **words, struct error *error) {
	int count = 1;
	bool ok = !words[0] || parse_int(words[0], 1, INT_MAX, &count, error);
	for (int i = 0; ok && i < count; i++) {
		ok = frame_show(client, error);
	}
	return ok;
}

static bool run_forget(struct client *client, char **words, struct error *error) {
	struct surface *surface = surface_find(client, words[0], error);
	if (!surface || !client_roundtrip(client, error)) {
		return false;
	}
	surface_forget_events(surface, surface->events.size / sizeof(char *));
	return true;
}

static bool run_unplug(struct client *client, char **words, struct error *error) {
	sender_unplug(client);
	return client_roundtrip(client, error);
}

static bool run_ctl(struct client *client, char **words, struct error *error) {
	if (strcmp(words[0], "watch") == 0) {
		return fail(error, "a script cannot watch; use wait");
	}
	return (client->expected_error || client_roundtrip(client, error)) &&
		client_remote(client, error) && remote_run(&client->remote, words, false, error);
}

static bool run_print(struct client *client, char **words, struct error *error) {
	for (size_t i = 0; words[i]; i++) {
		printf("%s%s", i ? " " : "", words[i]);
	}
	putchar('\n');
	return true;
}

static const struct statement {
	const char *name, *usage;
	int fewest, most;
	bool (*run)(struct client *client, char **words, struct error *error);
} statements[] = {
	{"window", "NAME WxH [KEY=VALUE]...", 2, MAX_WORDS, run_window},
	{"layer", "NAME WxH [KEY=VALUE]...", 2, MAX_WORDS, run_layer},
	{"subsurface", "NAME WxH parent=NAME [KEY=VALUE]...", 2, MAX_WORDS, run_subsurface},
	{"popup", "NAME WxH parent=NAME [KEY=VALUE]...", 2, MAX_WORDS, run_popup},
	{"set", "NAME KEY=VALUE...", 2, MAX_WORDS, run_set},
	{"fill", "NAME X,Y,WxH COLOR", 3, 3, run_fill},
	{"destroy", "NAME [effects|brightness]", 1, 2, run_destroy},
	{"another", "NAME effects|brightness", 2, 2, run_another},
	{"truncate", "NAME", 1, 1, run_truncate},
	{"commit", "", 0, 0, run_commit},
	{"frame", "[COUNT]", 0, 1, run_frame},
	{"expect", "CONDITION...", 1, MAX_WORDS, expect_now},
	{"wait", "CONDITION...", 1, MAX_WORDS, expect_eventually},
	{"forget", "NAME", 1, 1, run_forget},
	{"key", "KEY[+KEY]... [tap|down|up]", 1, 2, sender_key},
	{"pointer", "to X,Y|by X,Y|scroll N|down|up|click [BUTTON]", 1, 2, sender_pointer},
	{"unplug", "", 0, 0, run_unplug},
	{"ctl", "COMMAND...", 1, MAX_WORDS, run_ctl},
	{"print", "[TEXT]...", 0, MAX_WORDS, run_print},
};

bool script_run_line(struct client *client, char *line, struct error *error) {
	struct words words;
	if (line[strspn(line, " \t")] == '#') {
		return true;
	}
	if (!parse_words(line, &words, error)) {
		return false;
	}
	if (words.count == 0) {
		return true;
	}
	struct suggestion suggestion = {.typed = words.at[0]};
	for (size_t i = 0; i < LENGTH(statements); i++) {
		const struct statement *statement = &statements[i];
		if (strcmp(words.at[0], statement->name) != 0) {
			suggestion_consider(&suggestion, statement->name);
		} else if (words.count - 1 < statement->fewest || words.count - 1 > statement->most) {
			return fail(
				error, "the statement is written: %s %s", statement->name, statement->usage);
		} else {
			return statement->run(client, words.at + 1, error);
		}
	}
	error_set(error, "there is no statement '%s'", words.at[0]);
	suggestion_append(&suggestion, error);
	return false;
}

void script_finish(struct client *client) {
	sender_unplug(client);
	while (!wl_list_empty(&client->surfaces)) {
		struct surface *surface = wl_container_of(client->surfaces.prev, surface, link);
		surface_destroy(surface);
	}
}

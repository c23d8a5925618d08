// The conditions of `expect` and `wait`.
#include "clients/scrim-client/expect.h"

#include "clients/control/table.h"
#include "clients/scrim-client/event_log.h"
#include "clients/scrim-client/surface.h"
#include "util/alloc.h"
#include "util/clock.h"
#include "util/number.h"
#include "util/parse.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#define PLANE_TOLERANCE 3

struct check {
	struct client *client;
	char **words; // after the condition's name
	const char *output; // from a last word "output=NAME"
	bool holds;
	struct error actual;
};

static bool ask(struct check *check, const char *command, const char *option, struct answer *answer,
	struct error *error) {
	const char *words[5] = {command, option};
	if (check->output) {
		words[option ? 2 : 1] = "--output";
		words[option ? 3 : 2] = check->output;
	}
	return client_ask(check->client, words, answer, error);
}

static int distance(uint32_t a, uint32_t b) {
	int largest = 0;
	for (int shift = 0; shift < 24; shift += 8) {
		largest = max_int(largest, abs((int)(a >> shift & 0xff) - (int)(b >> shift & 0xff)));
	}
	return largest;
}

static bool check_pixel_of(struct check *check, const char *option, struct error *error) {
	int x = 0, y = 0, tolerance = 0;
	uint32_t color = 0;
	struct answer answer;
	if (!parse_point(check->words[0], &x, &y, error) ||
		!parse_color(check->words[1], &color, error) ||
		(check->words[2] && !parse_int(check->words[2], 0, 255, &tolerance, error)) ||
		!ask(check, "screenshot", option, &answer, error)) {
		return false;
	}
	const struct picture *picture = &answer.picture;
	bool inside = x >= 0 && y >= 0 && x < picture->width && y < picture->height;
	if (inside) {
		uint32_t pixel = picture->pixels[(size_t)y * picture->width + x];
		check->holds = distance(pixel, color) <= tolerance;
		error_set(&check->actual, "#%06x", pixel & 0xffffff);
	} else {
		error_set(
			error, "%d,%d is outside the %dx%d picture", x, y, picture->width, picture->height);
	}
	answer_finish(&answer);
	return inside;
}

static bool check_pixel(struct check *check, struct error *error) {
	return check_pixel_of(check, NULL, error);
}

static bool check_panel(struct check *check, struct error *error) {
	return check_pixel_of(check, "--panel", error);
}

static bool check_same_picture(struct check *check, struct error *error) {
	int tolerance = PLANE_TOLERANCE;
	struct answer panel, composed;
	if ((check->words[0] && !parse_int(check->words[0], 0, 255, &tolerance, error)) ||
		!ask(check, "screenshot", "--panel", &panel, error)) {
		return false;
	}
	bool ok = ask(check, "screenshot", NULL, &composed, error) &&
		((panel.picture.width == composed.picture.width &&
			 panel.picture.height == composed.picture.height) ||
			fail(error, "the output changed its size"));
	int largest = -1, width = panel.picture.width;
	for (int i = 0; ok && i < width * panel.picture.height; i++) {
		uint32_t shown = panel.picture.pixels[i], drawn = composed.picture.pixels[i];
		if (distance(shown, drawn) > largest) {
			largest = distance(shown, drawn);
			error_set(&check->actual,
				"a difference of %d at %d,%d: #%06x on the panel and #%06x all client", largest,
				i % width, i / width, shown & 0xffffff, drawn & 0xffffff);
		}
	}
	check->holds = largest <= tolerance;
	answer_finish(&panel);
	if (ok) {
		answer_finish(&composed);
	}
	return ok;
}

// Sets `actual` to "NAME:DECISION ..." for the layers called `name`, or for all with NULL.
static bool list_layers(struct check *check, const char *name, struct error *error) {
	struct answer answer;
	if (!ask(check, "layers", NULL, &answer, error)) {
		return false;
	}
	size_t index, count;
	yyjson_val *layer;
	yyjson_arr_foreach(yyjson_ptr_get(answer.result, "/outputs/0/layers"), index, count, layer) {
		const char *reason = yyjson_get_str(yyjson_obj_get(layer, "reason"));
		const char *its_name = yyjson_get_str(yyjson_obj_get(layer, "name"));
		if (!name || strcmp(name, its_name) == 0) {
			error_set(&check->actual, "%s%s%s%s%s", check->actual.text,
				check->actual.text[0] ? " " : "", name ? "" : its_name, name ? "" : ":",
				reason ? reason : "device");
		}
	}
	answer_finish(&answer);
	return true;
}

static struct error join(char *const *words) {
	struct error text = {""};
	for (char *const *word = words; *word; word++) {
		error_set(&text, "%s%s%s", text.text, word == words ? "" : " ", *word);
	}
	return text;
}

static bool check_layers(struct check *check, struct error *error) {
	bool ok = list_layers(check, NULL, error);
	check->holds = strcmp(check->actual.text, join(check->words).text) == 0;
	return ok;
}

static bool check_layer(struct check *check, struct error *error) {
	bool ok = list_layers(check, check->words[0], error);
	if (!check->actual.text[0]) {
		error_set(&check->actual, "hidden");
	}
	check->holds = strcmp(check->actual.text, join(check->words + 1).text) == 0;
	return ok;
}

static bool check_answer(struct check *check, struct error *error) {
	char *command = xstrdup(check->words[0]);
	struct words words;
	struct answer answer;
	bool ok = parse_words(command, &words, error) &&
		client_ask(check->client, (const char *const *)words.at, &answer, error);
	free(command);
	if (!ok) {
		return false;
	}
	yyjson_val *value = yyjson_ptr_get(answer.result, check->words[1]);
	char *text = value ? value_text(value) : xstrdup("missing");
	check->holds = strcmp(text, check->words[2]) == 0 ||
		(yyjson_is_str(value) && fnmatch(check->words[2], text, 0) == 0);
	error_set(&check->actual, "%s", text);
	free(text);
	answer_finish(&answer);
	return true;
}

// The surface that the first word names, once it has all the events that are due. Else NULL.
static struct surface *subject(struct check *check, struct error *error) {
	struct surface *surface = surface_find(check->client, check->words[0], error);
	return surface && client_roundtrip(check->client, error) ? surface : NULL;
}

static bool check_brightness(struct check *check, struct error *error) {
	int level = 0;
	struct surface *surface = subject(check, error);
	if (!surface || (check->words[2] && !parse_int(check->words[2], 0, 10000, &level, error))) {
		return false;
	}
	check->holds = strcmp(surface->brightness_status, check->words[1]) == 0 &&
		(!check->words[2] || (int)surface->brightness_level == level);
	error_set(&check->actual, "%s %u", surface->brightness_status, surface->brightness_level);
	return true;
}

// Counts the events that match. `*through_first` is how many lead up to and include the first.
static int count_events(const struct surface *surface, const char *pattern, size_t *through_first,
	struct error *actual) {
	char **events = (char **)surface->events.data;
	size_t length = surface->events.size / sizeof(*events);
	int count = 0;
	error_set(actual, "%s", length ? "these events:" : "no events");
	for (size_t i = 0; i < length; i++) {
		if (fnmatch(pattern, events[i], 0) == 0 && count++ == 0) {
			*through_first = i + 1;
		}
		if (i + 8 >= length) {
			error_set(actual, "%s '%s'", actual->text, events[i]);
		}
	}
	return count;
}

static bool check_event(struct check *check, struct error *error) {
	struct surface *surface = subject(check, error);
	size_t through_first = 0;
	if (surface) {
		check->holds =
			count_events(surface, join(check->words + 1).text, &through_first, &check->actual) > 0;
		surface_forget_events(surface, through_first);
	}
	return surface;
}

static bool check_count(struct check *check, struct error *error) {
	int wanted = 0;
	size_t unused = 0;
	struct surface *surface = subject(check, error);
	if (!surface || !parse_int(check->words[1], 0, 1000000, &wanted, error)) {
		return false;
	}
	int count = count_events(surface, join(check->words + 2).text, &unused, &check->actual);
	check->holds = count == wanted;
	error_set(&check->actual, "%d, with %s", count, check->actual.text);
	return true;
}

static bool check_error(struct check *check, struct error *error) {
	struct error wanted;
	error_set(&wanted, "protocol error %s %s", check->words[0], check->words[1]);
	if (client_roundtrip(check->client, &check->actual)) {
		error_set(&check->actual, "no error");
	}
	check->holds = check->client->expected_error = strcmp(check->actual.text, wanted.text) == 0;
	return true;
}

static const struct condition {
	const char *name, *usage;
	int fewest, most;
	bool takes_output;
	bool (*check)(struct check *check, struct error *error);
} conditions[] = {
	{"pixel", "X,Y COLOR [TOLERANCE]", 2, 3, true, check_pixel},
	{"panel", "X,Y COLOR [TOLERANCE]", 2, 3, true, check_panel},
	{"same-picture", "[TOLERANCE]", 0, 1, true, check_same_picture},
	{"layers", "[NAME:DECISION]...", 0, MAX_WORDS, true, check_layers},
	{"layer", "NAME DECISION...", 2, MAX_WORDS, true, check_layer},
	{"answer", "COMMAND /JSON/POINTER VALUE", 3, 3, false, check_answer},
	{"brightness", "NAME STATUS [LEVEL]", 2, 3, false, check_brightness},
	{"event", "NAME PATTERN", 2, MAX_WORDS, false, check_event},
	{"count", "NAME N PATTERN", 3, MAX_WORDS, false, check_count},
	{"error", "INTERFACE CODE", 2, 2, false, check_error},
};

static const struct condition *prepare(struct check *check, char **words, struct error *error) {
	const char *names[LENGTH(conditions) + 1] = {0};
	for (size_t i = 0; i < LENGTH(conditions); i++) {
		names[i] = conditions[i].name;
	}
	int index = 0, count = 0;
	if (!parse_choice(words[0], names, &index, error)) {
		return NULL;
	}
	const struct condition *condition = &conditions[index];
	check->words = words + 1;
	while (check->words[count]) {
		count++;
	}
	if (condition->takes_output && count &&
		strncmp(words[count], "output=", strlen("output=")) == 0) {
		check->output = words[count] + strlen("output=");
		words[count--] = NULL;
	}
	if (count < condition->fewest || count > condition->most) {
		error_set(error, "the condition is written: %s %s", condition->name, condition->usage);
		return NULL;
	}
	return condition;
}

static bool evaluate(const struct condition *condition, struct check *check, struct error *error) {
	check->actual.text[0] = 0;
	return condition->check(check, error);
}

static bool verdict(const struct check *check, char *const *words, struct error *error) {
	return check->holds ||
		fail(error, "expected %s, but found %s", join(words).text,
			check->actual.text[0] ? check->actual.text : "nothing");
}

bool expect_now(struct client *client, char **words, struct error *error) {
	struct check check = {.client = client};
	const struct condition *condition = prepare(&check, words, error);
	return condition && evaluate(condition, &check, error) && verdict(&check, words, error);
}

// Under Scrim, its events wake us as well as Wayland's. Returns their descriptor, or -1.
static int start_watching(struct remote *watcher) {
	struct answer answer;
	struct error unused;
	if (!remote_open(watcher, &unused)) {
		return -1;
	}
	setvbuf(watcher->stream, NULL, _IONBF, 0); // or events could hide in its buffer
	if (!remote_ask(watcher, (const char *const[]){"watch", "frames", NULL}, &answer, &unused)) {
		return -1;
	}
	answer_finish(&answer);
	return fileno(watcher->stream);
}

bool expect_eventually(struct client *client, char **words, struct error *error) {
	struct check check = {.client = client};
	const struct condition *condition = prepare(&check, words, error);
	if (!condition) {
		return false;
	}
	struct remote watcher;
	int fd = start_watching(&watcher);
	int64_t deadline = clock_now() + client->timeout_ms * MILLISECOND;
	bool ok = evaluate(condition, &check, error);
	while (ok && !check.holds && clock_now() < deadline) {
		ok = client_dispatch(client, fd, deadline, NULL, error) || condition->check == check_error;
		char events[65536];
		while (fd >= 0 && recv(fd, events, sizeof(events), MSG_DONTWAIT) > 0) {
		}
		ok = ok && evaluate(condition, &check, error);
	}
	remote_close(&watcher);
	return ok && verdict(&check, words, error);
}

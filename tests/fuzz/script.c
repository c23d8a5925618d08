// Runs each input as a script, against the compositor in WAYLAND_DISPLAY.
#include "clients/scrim-client/script.h"

#include "tests/fuzz/fuzz.h"
#include "util/alloc.h"
#include "util/parse.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Left out are the statements that could start a program or write a file, and those that take as
// long as they are told to.
static bool is_harmless(const char *line) {
	char *copy = xstrdup(line);
	struct words words;
	struct error error;
	bool harmless = true;
	if (parse_words(copy, &words, &error) && words.count) {
		const char *first = words.at[0], *second = words.at[1];
		harmless = strcmp(first, "ctl") != 0 && strcmp(first, "key") != 0 &&
			strcmp(first, "wait") != 0 &&
			!(second && (strcasecmp(second, "answer") == 0 || strcmp(first, "frame") == 0));
	}
	free(copy);
	return harmless;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
	struct client client;
	struct error error;
	if (!client_connect(&client, 1000, &error)) {
		abort(); // the last input has brought the compositor down
	}
	char *text = xformat("%.*s", (int)size, (const char *)data), *rest = text;
	bool ok = true;
	for (char *line; ok && (line = strsep(&rest, "\n"));) {
		ok = !is_harmless(line) || script_run_line(&client, line, &error);
	}
	free(text);
	script_finish(&client);
	client_finish(&client);
	return 0;
}

// scrimctl's command line.
#include "clients/control/remote.h"
#include "util/text.h"

#include <stdlib.h>
#include <string.h>

#define EXIT_USAGE 2

static const char usage[] =
	"usage: scrimctl [--json] COMMAND...\n"
	"\n"
	"  layers                            how each layer is composed, and why\n"
	"  planes on|off                     offloading to hardware planes\n"
	"  screenshot [--panel] FILE.png     the composed picture\n"
	"  brightness get                    each output's level, and why\n"
	"  brightness set 40%|+5%|-5%        the user's level\n"
	"  report                            one text to paste into a bug report\n"
	"  windows, outputs, stats, watch, reload, quit\n"
	"  help                              every command, from the running compositor\n"
	"\n"
	"It finds Scrim from WAYLAND_DISPLAY.\n";

// Events are JSON lines already.
static void stream_events(struct remote *remote) {
	char *line = NULL;
	size_t capacity = 0;
	while (getline(&line, &capacity, remote->stream) > 0 && fputs(line, stdout) >= 0 &&
		fflush(stdout) == 0) {
	}
	free(line);
}

int main(int argc, char **argv) {
	// --json may stand anywhere, except among the words of a program to start.
	bool json = false;
	int count = 0;
	char **words = argv + 1;
	for (int i = 1; i < argc; i++) {
		bool ours = count == 0 || strcmp(words[0], "exec") != 0;
		if (ours && strcmp(argv[i], "--json") == 0) {
			json = true;
		} else if (ours && (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)) {
			fputs(usage, stdout);
			return EXIT_SUCCESS;
		} else if (ours && strcmp(argv[i], "--version") == 0) {
			puts("scrimctl " SCRIM_VERSION);
			return EXIT_SUCCESS;
		} else {
			words[count++] = argv[i];
		}
	}
	if (count == 0) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}
	words[count] = NULL;

	struct remote remote;
	struct error error;
	bool ok = remote_open(&remote, &error) && remote_run(&remote, words, json, &error);
	if (!ok) {
		char *text = text_escape(error.text);
		fprintf(stderr, "scrimctl: %s\n", text);
		free(text);
	} else if (strcmp(words[0], "watch") == 0) {
		stream_events(&remote);
	}
	remote_close(&remote);
	return ok && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

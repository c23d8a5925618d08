// scrim-client's command line.
#include "clients/scrim-client/script.h"
#include "util/parse.h"
#include "util/text.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXIT_USAGE 2
#define LONGEST_LINE 16384

static const char usage[] =
	"usage: scrim-client [--timeout SECONDS] [SCRIPT]\n"
	"\n"
	"Runs SCRIPT, or standard input, against the compositor in WAYLAND_DISPLAY.\n"
	"It exits with 1 at the first line that fails. No wait lasts longer than\n"
	"SECONDS; the default is 30.\n";

struct reader {
	int fd;
	char bytes[LONGEST_LINE + 2];
	size_t length, taken;
	bool ended;
};

// Keeps handling events while it waits, so a script may be fed a line at a time. Sets `*line` to
// NULL at the end.
static bool next_line(
	struct reader *reader, struct client *client, char **line, struct error *error) {
	reader->length -= reader->taken;
	memmove(reader->bytes, reader->bytes + reader->taken, reader->length);
	char *newline = NULL;
	while (!(newline = memchr(reader->bytes, '\n', reader->length)) && !reader->ended) {
		bool readable = client->expected_error || wl_display_get_error(client->display);
		struct error unused; // a broken connection is for the next statement to find, or expect
		if (reader->length > LONGEST_LINE) {
			return fail(error, "the line is longer than %d bytes", LONGEST_LINE);
		}
		if (!readable &&
			(!client_dispatch(client, reader->fd, 0, &readable, &unused) || !readable)) {
			continue;
		}
		ssize_t count =
			read(reader->fd, reader->bytes + reader->length, LONGEST_LINE + 1 - reader->length);
		if (count < 0) {
			return fail(error, "%s", strerror(errno));
		}
		reader->length += count;
		reader->ended = count == 0;
	}
	size_t length = newline ? (size_t)(newline - reader->bytes) : reader->length;
	reader->taken = length + (newline != NULL);
	reader->bytes[length] = 0;
	*line = reader->taken ? reader->bytes : NULL;
	return strlen(reader->bytes) == length || fail(error, "this is not text: it holds a zero byte");
}

static bool run(struct client *client, int fd, int *number, struct error *error) {
	struct reader reader = {.fd = fd};
	for (*number = 1;; ++*number) {
		char *line = NULL;
		if (!next_line(&reader, client, &line, error)) {
			return false;
		}
		if (!line) {
			--*number;
			return client->expected_error || client_roundtrip(client, error);
		}
		line += *number == 1 && strncmp(line, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
		bool ok = script_run_line(client, line, error);
		fflush(stdout);
		if (!ok) {
			return false;
		}
	}
}

static int run_file(const char *path, int timeout_ms) {
	bool is_input = strcmp(path, "-") == 0;
	int fd = is_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0) {
		fprintf(stderr, "scrim-client: %s: %s\n", path, strerror(errno));
		return EXIT_FAILURE;
	}
	struct client client;
	struct error error;
	int number = 0;
	bool ok = client_connect(&client, timeout_ms, &error);
	if (!ok) {
		fprintf(stderr, "scrim-client: %s\n", error.text);
	} else if (!run(&client, fd, &number, &error)) {
		char *text = text_escape(error.text);
		fprintf(stderr, "%s:%d: %s\n", is_input ? "stdin" : path, number, text);
		free(text);
		ok = false;
	}
	script_finish(&client);
	client_finish(&client);
	close(fd);
	return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv) {
	static const struct option options[] = {
		{"timeout", required_argument, NULL, 't'},
		{"help", no_argument, NULL, 'h'},
		{"version", no_argument, NULL, 'V'},
		{0},
	};
	double timeout = 30;
	struct error error = {"scrim-client --help lists the options"};
	for (int flag; (flag = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
		if (flag == 'h' || flag == 'V') {
			fputs(flag == 'h' ? usage : "scrim-client " SCRIM_VERSION "\n", stdout);
			return EXIT_SUCCESS;
		}
		if (flag != 't' || !parse_decimal(optarg, 0.001, 86400, &timeout, &error)) {
			fprintf(stderr, "scrim-client: %s\n", error.text);
			return EXIT_USAGE;
		}
	}
	if (argc - optind > 1) {
		fputs(usage, stderr);
		return EXIT_USAGE;
	}
	return run_file(optind < argc ? argv[optind] : "-", (int)(timeout * 1000));
}

// Scrim's command line.
#include "compositor/control/command.h"
#include "compositor/server.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/launcher.h"
#include "util/log.h"

#include <errno.h>
#include <ftw.h>
#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wlr/util/log.h>

#define EXIT_USAGE 2
#define EXIT_NOT_RUN 127
#define MAX_DISPLAYS 16

static const char usage[] =
	"usage: scrim [OPTION]... [-- COMMAND...]\n"
	"\n"
	"  -c, --config FILE   read FILE instead of searching for scrim.ini\n"
	"      --check         only read the config, and report the first error\n"
	"      --backend NAME  auto, drm, wayland, x11 or headless\n"
	"      --renderer NAME auto, gles2 or pixman\n"
	"      --display SPEC  add a virtual display: WxH[@HZ][,planes=N]...\n"
	"      --socket NAME   the name of the Wayland socket\n"
	"  -v, --verbose       log more; twice for debugging\n"
	"  -h, --help          show this\n"
	"      --version       show the version\n"
	"\n"
	"With a COMMAND, Scrim runs it and exits with its status.\n";

struct flags {
	struct server_options server;
	struct virtual_options displays[MAX_DISPLAYS];
	bool check, help, version;
	int log_level;
	char *const *command; // NULL for none
};

struct run {
	struct wl_display *display;
	bool has_command;
	int status;
};

enum {
	CHECK = 256,
	BACKEND,
	RENDERER,
	DISPLAY,
	SOCKET,
	VERSION
};

static bool take_flag(struct flags *flags, int flag, struct error *error) {
	static const char *const backends[] = {"auto", "drm", "wayland", "x11", "headless", NULL};
	static const char *const renderers[] = {"auto", "gles2", "pixman", NULL};
	struct server_options *server = &flags->server;
	int choice = 0;
	bool ok = true;
	switch (flag) {
	case 'c':
		server->config_path = optarg;
		return true;
	case 'v':
		flags->log_level += flags->log_level < WLR_DEBUG;
		return true;
	case 'h':
		return flags->help = true;
	case VERSION:
		return flags->version = true;
	case CHECK:
		return flags->check = true;
	case SOCKET:
		server->socket = optarg;
		return true;
	case BACKEND:
		ok = parse_choice(optarg, backends, &choice, error) ||
			fail(error, "--backend: %s", error->text);
		server->backend = choice;
		return ok;
	case RENDERER:
		ok = parse_choice(optarg, renderers, &choice, error) ||
			fail(error, "--renderer: %s", error->text);
		server->renderer = choice;
		return ok;
	case DISPLAY:
		if (server->display_count == MAX_DISPLAYS) {
			return fail(error, "--display: at most %d can be given", MAX_DISPLAYS);
		}
		return virtual_options_parse(optarg, &flags->displays[server->display_count++], error) ||
			fail(error, "--display: %s", error->text);
	default:
		return fail(error, "scrim --help lists the options");
	}
}

static bool parse_flags(int argc, char **argv, struct flags *flags, struct error *error) {
	static const struct option options[] = {
		{"config", required_argument, NULL, 'c'},
		{"check", no_argument, NULL, CHECK},
		{"backend", required_argument, NULL, BACKEND},
		{"renderer", required_argument, NULL, RENDERER},
		{"display", required_argument, NULL, DISPLAY},
		{"socket", required_argument, NULL, SOCKET},
		{"verbose", no_argument, NULL, 'v'},
		{"help", no_argument, NULL, 'h'},
		{"version", no_argument, NULL, VERSION},
		{0},
	};
	*flags = (struct flags){.log_level = WLR_ERROR, .server.displays = flags->displays};
	for (int flag; (flag = getopt_long(argc, argv, "+c:vh", options, NULL)) != -1;) {
		if (!take_flag(flags, flag, error)) {
			return false;
		}
	}
	if (optind < argc && strcmp(argv[optind - 1], "--") != 0) {
		return fail(error, "'%s' is not an option; a command to run goes after --", argv[optind]);
	}
	flags->command = optind < argc ? argv + optind : NULL;
	if (flags->server.backend == BACKEND_AUTO) {
		flags->server.backend = flags->server.display_count ? BACKEND_HEADLESS : backend_detect();
	}
	return true;
}

static int handle_signal(int number, void *data) {
	struct run *run = data;
	run->status = run->has_command ? 128 + number : EXIT_SUCCESS;
	wl_display_terminate(run->display);
	return 0;
}

static void handle_command_exit(int status, void *data) {
	struct run *run = data;
	run->status = status;
	wl_display_terminate(run->display);
}

static int serve(const struct flags *flags, struct config *config) {
	// Blocked before any library starts a thread, which would inherit the mask.
	static const int ending[] = {SIGINT, SIGTERM, SIGHUP};
	sigset_t blocked;
	sigemptyset(&blocked);
	for (size_t i = 0; i < LENGTH(ending); i++) {
		sigaddset(&blocked, ending[i]);
	}
	sigprocmask(SIG_BLOCK, &blocked, NULL);
	signal(SIGPIPE, SIG_IGN);

	struct error error;
	struct server *server = server_create(&flags->server, config, &error);
	if (!server) {
		fprintf(stderr, "scrim: %s\n", error.text);
		return EXIT_FAILURE;
	}
	struct desktop *desktop = server_desktop(server);
	struct run run = {.display = desktop->display, .has_command = flags->command};
	struct wl_event_source *sources[LENGTH(ending)];
	for (size_t i = 0; i < LENGTH(ending); i++) {
		sources[i] = allocated(wl_event_loop_add_signal(
			wl_display_get_event_loop(run.display), ending[i], handle_signal, &run));
	}
	if (flags->command &&
		!launcher_run(desktop->launcher, flags->command, handle_command_exit, &run, &error)) {
		fprintf(stderr, "scrim: %s\n", error.text);
		run.status = EXIT_NOT_RUN;
	} else if (!server_run(server)) {
		run.status = EXIT_FAILURE;
	}
	for (size_t i = 0; i < LENGTH(ending); i++) {
		wl_event_source_remove(sources[i]);
	}
	server_destroy(server);
	return run.status;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
	remove(path);
	return 0;
}

// CI machines seldom have a runtime folder, so a headless run makes its own.
static int serve_in_runtime_folder(const struct flags *flags, struct config *config) {
	const char *given = getenv("XDG_RUNTIME_DIR"), *temporary = getenv("TMPDIR");
	if (given && given[0]) {
		return serve(flags, config);
	}
	char *folder = xformat("%s/scrim-XXXXXX", temporary && temporary[0] ? temporary : "/tmp");
	int status = EXIT_FAILURE;
	if (flags->server.backend != BACKEND_HEADLESS) {
		fputs("scrim: XDG_RUNTIME_DIR is not set; log in through a login manager or on a text "
			  "console, or use --backend headless\n",
			stderr);
		config_destroy(config);
	} else if (!mkdtemp(folder)) {
		fprintf(
			stderr, "scrim: cannot make %s: %s; set XDG_RUNTIME_DIR\n", folder, strerror(errno));
		config_destroy(config);
	} else {
		setenv("XDG_RUNTIME_DIR", folder, 1);
		status = serve(flags, config);
		nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
	}
	free(folder);
	return status;
}

int main(int argc, char **argv) {
	struct flags flags;
	struct error error;
	if (!parse_flags(argc, argv, &flags, &error)) {
		fprintf(stderr, "scrim: %s\n", error.text);
		return EXIT_USAGE;
	}
	if (flags.help || flags.version) {
		fputs(flags.help ? usage : "scrim " SCRIM_VERSION "\n", stdout);
		return EXIT_SUCCESS;
	}
	log_set_level(flags.log_level);
	struct config *config = config_load(flags.server.config_path, command_check_line, &error);
	if (!config) {
		fprintf(stderr, "%s\n", error.text);
		// A typing error must not lock anyone out. A script that names a file wants that or
		// nothing.
		if (flags.check || (flags.server.config_path && flags.command)) {
			return EXIT_FAILURE;
		}
		flags.server.config_error = error.text;
		config = config_default();
	}
	if (flags.check) {
		config_destroy(config);
		return EXIT_SUCCESS;
	}
	return serve_in_runtime_folder(&flags, config);
}

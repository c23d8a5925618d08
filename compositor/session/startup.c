// What the programs of a session find, and which of them start by themselves.
#include "compositor/session/startup.h"

#include "compositor/session/systemd_session.h"
#include "config/config.h"
#include "util/alloc.h"
#include "util/launcher.h"

#include <stdio.h>
#include <stdlib.h>
#include <wlr/util/log.h>

struct startup {
	struct launcher *launcher;
	struct config *const *config;
	bool own_session;
	struct systemd_session *session;
};

void startup_set_environment(const char *wayland_display, const char *x11_display) {
	setenv("WAYLAND_DISPLAY", wayland_display, 1);
	setenv("XDG_CURRENT_DESKTOP", "Scrim", 1);
	setenv("XDG_SESSION_TYPE", "wayland", 1);
	if (x11_display) {
		setenv("DISPLAY", x11_display, 1);
		// Java draws nothing until its window is put in a frame, which ours never are.
		setenv("_JAVA_AWT_WM_NONREPARENTING", "1", 0);
	} else {
		unsetenv("DISPLAY"); // it would lead to the host
	}
}

void startup_set_cursor(const struct config *config) {
	char size[16];
	snprintf(size, sizeof(size), "%d", config->cursor_size);
	setenv("XCURSOR_SIZE", size, 1);
	if (config->cursor_theme) {
		setenv("XCURSOR_THEME", config->cursor_theme, 1);
	}
}

static void run_autostart(void *data) {
	const struct startup *startup = data;
	const struct config *config = *startup->config;
	for (size_t i = 0; i < config->autostart_count; i++) {
		struct error error;
		if (!(startup->own_session ? launcher_run_tied : launcher_run_shell)(
				startup->launcher, config->autostart[i].command, &error)) {
			wlr_log(WLR_ERROR, "autostart %s: %s", config->autostart[i].name, error.text);
		}
	}
}

struct startup *startup_begin(struct wl_event_loop *loop, struct launcher *launcher,
	struct config *const *config, bool own_session) {
	struct startup *startup = xcalloc(1, sizeof(*startup));
	*startup = (struct startup){launcher, config, own_session};
	struct error error;
	if (own_session) {
		startup->session =
			systemd_session_create(loop, launcher, *config, run_autostart, startup, &error);
	}
	if (own_session && !startup->session) {
		wlr_log(WLR_ERROR, "%s; services will not find this session", error.text);
	}
	if (!startup->session) {
		run_autostart(startup);
	}
	return startup;
}

void startup_end(struct startup *startup) {
	if (startup) {
		systemd_session_withdraw(startup->session);
	}
}

void startup_destroy(struct startup *startup) {
	if (startup) {
		systemd_session_destroy(startup->session);
	}
	free(startup);
}

// The whole compositor, started and torn down in the test's own process.
#include "compositor/server.h"

#include "compositor/control/command.h"
#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "config/config.h"
#include "tests/unit/unit.h"
#include "util/launcher.h"
#include "util/listener.h"

#include <dirent.h>
#include <wlr/render/wlr_renderer.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_pointer.h>

static struct server *start(enum renderer_kind renderer) {
	struct error error;
	struct server_options options = {.backend = BACKEND_HEADLESS, .renderer = renderer};
	struct server *server = server_create(&options, config_default(), &error);
	if (!server) {
		fail_msg("%s", error.text);
	}
	return server;
}

static int count_descriptors(void) {
	DIR *folder = opendir("/proc/self/fd");
	int count = 0;
	while (folder && readdir(folder)) {
		count++;
	}
	if (folder) {
		closedir(folder);
	}
	return count;
}

struct script_run {
	struct desktop *desktop;
	int status;
};

static void handle_exit(int status, void *data) {
	struct script_run *run = data;
	run->status = status;
	wl_display_terminate(run->desktop->display);
}

static int play(struct server *server, char *script) {
	struct script_run run = {server_desktop(server), -1};
	struct error error;
	char *const argv[] = {"sh", "-c", "printf '%s' \"$0\" | scrim-client", script, NULL};
	assert_true(launcher_run(run.desktop->launcher, argv, handle_exit, &run, &error));
	assert_true(server_run(server));
	return run.status;
}

static void it_starts_and_stops_again_and_again(void **state) {
	int first = 0; // by then wlroots has opened /dev/urandom, for good
	for (int i = 0; i < 3; i++) {
		struct server *server = start(RENDERER_PIXMAN);
		assert_int_equal(
			play(server, "window w 50x50 color=#ff0000\nframe\nexpect panel 640,360 #ff0000\n"), 0);
		server_destroy(server);
		first = first ? first : count_descriptors();
		assert_int_equal(count_descriptors(), first);
	}
}

struct saboteur {
	struct outputs *outputs;
	int frames, resets;
	struct wl_listener composed;
};

static void handle_composed(struct wl_listener *listener, void *data) {
	struct saboteur *saboteur = wl_container_of(listener, saboteur, composed);
	const struct composed_event *event = data;
	if (event->presented && event->output->scheduler.composer.planes.lit > 1 &&
		++saboteur->frames % 4 == 0) {
		saboteur->resets++;
		wl_signal_emit_mutable(&saboteur->outputs->renderer->importer->events.lost, NULL);
	}
}

static void a_gpu_reset_with_planes_in_use_keeps_the_picture(void **state) {
	struct server *server = start(RENDERER_GLES2);
	struct saboteur saboteur = {.outputs = server_desktop(server)->outputs};
	listener_add(&saboteur.composed, &saboteur.outputs->events.composed, handle_composed);
	assert_int_equal(play(server,
						 "layer still 300x300 at=0,0 pattern=1\n"
						 "layer glass 100x100 at=50,50 color=#ffffff40 blur=10 radius=10\n"
						 "layer video 100x100 at=600,0 color=#00ff00 animate=on\n"
						 "frame 10\n"
						 "expect layers still:under-blur glass:blur video:device\n"
						 "expect same-picture\n"
						 "expect panel 650,50 #00ff00\n"),
		0);
	assert_true(saboteur.resets >= 2);
	listener_remove(&saboteur.composed);
	server_destroy(server);
}

static void swipe(struct desktop *desktop, uint32_t fingers, double dx) {
	struct wlr_cursor *cursor = desktop->seat->pointer->cursor;
	wl_signal_emit_mutable(
		&cursor->events.swipe_begin, &(struct wlr_pointer_swipe_begin_event){.fingers = fingers});
	wl_signal_emit_mutable(
		&cursor->events.swipe_update, &(struct wlr_pointer_swipe_update_event){.dx = dx});
	wl_signal_emit_mutable(&cursor->events.swipe_end, &(struct wlr_pointer_swipe_end_event){0});
}

static void a_long_swipe_with_four_fingers_changes_the_workspace(void **state) {
	struct server *server = start(RENDERER_PIXMAN);
	struct desktop *desktop = server_desktop(server);
	swipe(desktop, 3, -300);
	swipe(desktop, 4, -30);
	assert_int_equal(desktop->shell->active_screen->workspace, 1);
	swipe(desktop, 4, -300);
	assert_int_equal(desktop->shell->active_screen->workspace, 2);
	server_destroy(server);
}

UNIT_MAIN(cmocka_unit_test(a_long_swipe_with_four_fingers_changes_the_workspace),
	cmocka_unit_test(it_starts_and_stops_again_and_again),
	cmocka_unit_test(a_gpu_reset_with_planes_in_use_keeps_the_picture))

// Works backlights hard, for TSan to watch: writes, changes from outside, and teardown with a job
// in hand. The argument is a folder to use. It prints how many different values it saw written.
#include "backlight/backlight.h"
#include "backlight/sysfs.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <wlr/util/log.h>

static void put(const char *name, int value) {
	FILE *file = fopen(name, "w");
	if (!file) {
		abort();
	}
	fprintf(file, "%d\n", value);
	fclose(file);
}

int main(int argc, char **argv) {
	if (argc != 2 || chdir(argv[1]) != 0) {
		return EXIT_FAILURE;
	}
	wlr_log_init(WLR_SILENT, NULL);
	put("max_brightness", 255);
	put("brightness", 36);
	struct wl_event_loop *loop = wl_event_loop_create();
	int changes = 0, last = 0;
	for (int round = 0; round < 40; round++) {
		struct backlight *backlight =
			backlight_create(loop, NULL, "eDP-1", &(struct route){ROUTE_FOLDER, argv[1]});
		for (int step = 0; step < 20 + round; step++) {
			struct override override = {
				.asks = step % 3, .visible = true, .level = step % 10 / 10.0};
			backlight->input.powered = step % 17 != 16;
			backlight_rule(backlight, &override, 1);
			if (step % 7 == 0) {
				put("brightness", 30 + step);
			}
			wl_event_loop_dispatch(loop, step % 4 && backlight->busy ? -1 : 0);
			int raw = sysfs_peek(argv[1], "brightness", 255);
			changes += raw != last;
			last = raw;
		}
		backlight_destroy(backlight, round % 2);
	}
	wl_event_loop_destroy(loop);
	printf("%d\n", changes);
	return EXIT_SUCCESS;
}

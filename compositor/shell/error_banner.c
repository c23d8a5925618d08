// A line of text across the top of the first screen, for an error that the user must see.
#include "compositor/shell/error_banner.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/scene_descriptor.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "compositor/shell/title_bar.h"
#include "util/alloc.h"

#include <stdlib.h>
#include <wlr/types/wlr_output.h>
#include <wlr/types/wlr_scene.h>

struct banner {
	struct scene_descriptor descriptor;
	struct wlr_scene_buffer *picture;
	char *text;
};

// Clicks go through it.
static bool takes_input(struct wlr_scene_buffer *node, double *x,
	double *y) { // NOLINT(readability-non-const-parameter)
	return false;
}

void banner_update(struct shell *shell) {
	struct banner *banner = shell->banner;
	if (!banner || wl_list_empty(&shell->screens)) {
		return;
	}
	const struct shell_output *screen = wl_container_of(shell->screens.next, screen, link);
	char *font = shell->config->font;
	struct title_bar bar = {
		.text = banner->text,
		.font = font ? font : "",
		.width = screen->box.width,
		.height = title_bar_height(font),
		.scale = screen->output->wlr_output->scale,
		.background = 0xffa82a2a,
		.foreground = 0xffffffff,
	};
	struct wlr_buffer *buffer = title_bar_draw(&bar);
	wlr_scene_buffer_set_buffer(banner->picture, buffer);
	wlr_buffer_drop(buffer);
	wlr_scene_buffer_set_dest_size(banner->picture, bar.width, bar.height);
	wlr_scene_node_set_position(&banner->descriptor.tree->node, screen->box.x, screen->box.y);
	outputs_schedule(shell->outputs);
}

void banner_set(struct shell *shell, const char *text) {
	struct banner *banner = shell->banner;
	if (banner) {
		descriptor_finish(&banner->descriptor);
		free(banner->text);
		free(banner);
		outputs_schedule(shell->outputs);
	}
	shell->banner = banner = text ? xcalloc(1, sizeof(*banner)) : NULL;
	if (banner) {
		descriptor_init(&banner->descriptor, DESCRIPTOR_OTHER,
			allocated(wlr_scene_tree_create(shell->strata[STRATUM_FLOATERS])), NULL, "error");
		banner->picture = allocated(wlr_scene_buffer_create(banner->descriptor.tree, NULL));
		banner->picture->point_accepts_input = takes_input;
		banner->text = xstrdup(text);
		banner_update(shell);
	}
}

// An input method's candidate windows, which follow the text cursor.
#include "compositor/input/input_popup.h"

#include "compositor/output/outputs.h"
#include "compositor/shell/scene_descriptor.h"
#include "compositor/shell/shell.h"
#include "compositor/shell/shell_output.h"
#include "util/alloc.h"
#include "util/listener.h"
#include "util/number.h"

#include <stdlib.h>
#include <string.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_input_method_v2.h>
#include <wlr/types/wlr_scene.h>
#include <wlr/types/wlr_text_input_v3.h>

struct input_popup {
	struct scene_descriptor descriptor;
	struct input_popups *popups;
	struct wl_list link;
	struct wlr_input_popup_surface_v2 *wlr;
	struct wlr_box told; // where the text cursor is, relative to the popup
	struct wl_listener commit, destroy;
};

// The text cursor, in the layout. False if the field is in no tree.
static bool find_caret(const struct wlr_text_input_v3 *field, struct wlr_box *caret) {
	struct wlr_scene_tree *tree =
		field && field->focused_surface ? field->focused_surface->data : NULL;
	if (!tree) {
		return false;
	}
	const struct scene_attributes *attrs = tree->node.data;
	const struct wlr_box *cursor = &field->current.cursor_rectangle;
	wlr_scene_node_coords(&tree->node, &caret->x, &caret->y);
	caret->x += clamp_far(cursor->x) - clamp_far(attrs->body_x);
	caret->y += clamp_far(cursor->y) - clamp_far(attrs->body_y);
	caret->width = clamp_int(cursor->width, 0, FARTHEST);
	caret->height = clamp_int(cursor->height, 0, FARTHEST);
	return true;
}

// Below the text cursor, or above it where there is no room.
static void place(struct input_popup *popup) {
	struct shell *shell = popup->popups->shell;
	struct wlr_box caret = {0};
	const struct shell_output *screen = find_caret(popup->popups->field, &caret)
		? shell_output_nearest(shell, caret.x, caret.y)
		: NULL;
	wlr_scene_node_set_enabled(&popup->descriptor.tree->node, screen);
	popup->descriptor.attrs.no_capture = surface_is_protected(shell->keyboard_focus);
	outputs_schedule(shell->outputs);
	if (!screen) {
		return;
	}
	const struct wlr_box *room = &screen->box;
	int width = min_int(popup->wlr->surface->current.width, FARTHEST),
		height = min_int(popup->wlr->surface->current.height, FARTHEST);
	int x = clamp_int(caret.x, room->x, room->x + room->width - width);
	int y = caret.y + caret.height + height > room->y + room->height ? caret.y - height
																	 : caret.y + caret.height;
	wlr_scene_node_set_position(&popup->descriptor.tree->node, x, y);
	struct wlr_box relative = {caret.x - x, caret.y - y, caret.width, caret.height};
	if (memcmp(&relative, &popup->told, sizeof(relative)) != 0) {
		popup->told = relative;
		wlr_input_popup_surface_v2_send_text_input_rectangle(popup->wlr, &relative);
	}
}

static void handle_commit(struct wl_listener *listener, void *data) {
	struct input_popup *popup = wl_container_of(listener, popup, commit);
	place(popup);
}

static void handle_destroy(struct wl_listener *listener, void *data) {
	struct input_popup *popup = wl_container_of(listener, popup, destroy);
	listener_remove(&popup->commit);
	listener_remove(&popup->destroy);
	wl_list_remove(&popup->link);
	descriptor_finish(&popup->descriptor);
	free(popup);
}

void input_popups_init(struct input_popups *popups, struct shell *shell) {
	*popups = (struct input_popups){.shell = shell};
	wl_list_init(&popups->list);
}

void input_popups_add(struct input_popups *popups, struct wlr_input_popup_surface_v2 *wlr) {
	struct input_popup *popup = xcalloc(1, sizeof(*popup));
	popup->popups = popups;
	popup->wlr = wlr;
	wl_list_insert(&popups->list, &popup->link);
	descriptor_init(&popup->descriptor, DESCRIPTOR_OTHER,
		allocated(wlr_scene_tree_create(popups->shell->strata[STRATUM_FLOATERS])), wlr->surface,
		"input-method");
	allocated(wlr_scene_subsurface_tree_create(popup->descriptor.tree, wlr->surface));
	listener_add(&popup->commit, &wlr->surface->events.commit, handle_commit);
	listener_add(&popup->destroy, &wlr->events.destroy, handle_destroy);
	place(popup);
}

void input_popups_follow(struct input_popups *popups, const struct wlr_text_input_v3 *field) {
	popups->field = field;
	struct input_popup *popup;
	wl_list_for_each(popup, &popups->list, link) {
		place(popup);
	}
}

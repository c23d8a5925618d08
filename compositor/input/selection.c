// The clipboard, the primary selection, and the icon of a drag.
#include "compositor/input/selection.h"

#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/output/outputs.h"
#include "compositor/shell/scene_descriptor.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <stdlib.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_data_control_v1.h>
#include <wlr/types/wlr_data_device.h>
#include <wlr/types/wlr_primary_selection.h>
#include <wlr/types/wlr_primary_selection_v1.h>
#include <wlr/types/wlr_scene.h>

struct selection {
	struct seat *seat;
	struct scene_descriptor icon; // has a tree during a drag with an icon
	struct wl_listener request_set_selection, request_set_primary_selection;
	struct wl_listener start_drag, icon_destroy;
};

static void handle_request_set_selection(struct wl_listener *listener, void *data) {
	struct selection *selection = wl_container_of(listener, selection, request_set_selection);
	const struct wlr_seat_request_set_selection_event *event = data;
	wlr_seat_set_selection(selection->seat->wlr_seat, event->source, event->serial);
}

static void handle_request_set_primary_selection(struct wl_listener *listener, void *data) {
	struct selection *selection =
		wl_container_of(listener, selection, request_set_primary_selection);
	const struct wlr_seat_request_set_primary_selection_event *event = data;
	wlr_seat_set_primary_selection(selection->seat->wlr_seat, event->source, event->serial);
}

static void handle_icon_destroy(struct wl_listener *listener, void *data) {
	struct selection *selection = wl_container_of(listener, selection, icon_destroy);
	listener_remove(&selection->icon_destroy);
	descriptor_finish(&selection->icon);
	outputs_schedule(selection->seat->shell->outputs);
}

static void handle_start_drag(struct wl_listener *listener, void *data) {
	struct selection *selection = wl_container_of(listener, selection, start_drag);
	struct wlr_drag_icon *icon = ((struct wlr_drag *)data)->icon;
	struct seat *seat = selection->seat;
	if (icon && !selection->icon.tree) {
		descriptor_init(&selection->icon, DESCRIPTOR_OTHER,
			allocated(wlr_scene_tree_create(seat->shell->strata[STRATUM_FLOATERS])), icon->surface,
			"drag-icon");
		selection->icon.attrs.no_capture = seat->drag_is_protected;
		allocated(wlr_scene_drag_icon_create(selection->icon.tree, icon));
		listener_add(&selection->icon_destroy, &icon->events.destroy, handle_icon_destroy);
		selection_move_icon(selection, seat->pointer->cursor->x, seat->pointer->cursor->y);
	}
}

void selection_move_icon(struct selection *selection, double x, double y) {
	if (selection->icon.tree) {
		wlr_scene_node_set_position(&selection->icon.tree->node, (int)x, (int)y);
		outputs_schedule(selection->seat->shell->outputs);
	}
}

struct selection *selection_create(struct wl_display *display, struct seat *seat) {
	struct selection *selection = xcalloc(1, sizeof(*selection));
	struct wlr_seat *wlr = seat->wlr_seat;
	selection->seat = seat;
	allocated(wlr_data_device_manager_create(display));
	allocated(wlr_primary_selection_v1_device_manager_create(display));
	allocated(wlr_data_control_manager_v1_create(display));
	listener_add(&selection->request_set_selection, &wlr->events.request_set_selection,
		handle_request_set_selection);
	listener_add(&selection->request_set_primary_selection,
		&wlr->events.request_set_primary_selection, handle_request_set_primary_selection);
	listener_add(&selection->start_drag, &wlr->events.start_drag, handle_start_drag);
	return selection;
}

void selection_destroy(struct selection *selection) {
	listener_remove(&selection->request_set_selection);
	listener_remove(&selection->request_set_primary_selection);
	listener_remove(&selection->start_drag);
	free(selection);
}

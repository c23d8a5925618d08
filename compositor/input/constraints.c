// Pointer locks and confinement, for games and remote desktops.
#include "compositor/input/constraints.h"

#include "compositor/input/pointer.h"
#include "compositor/input/seat.h"
#include "compositor/shell/shell.h"
#include "util/alloc.h"
#include "util/listener.h"

#include <math.h>
#include <stdlib.h>
#include <wlr/types/wlr_compositor.h>
#include <wlr/types/wlr_cursor.h>
#include <wlr/types/wlr_pointer_constraints_v1.h>
#include <wlr/util/region.h>

struct constraints {
	struct pointer *pointer;
	struct wlr_pointer_constraints_v1 *wlr;
	struct wlr_pointer_constraint_v1 *active;
	struct wl_listener new_constraint, keyboard_focus, active_destroy;
};

// A locked pointer reappears where the client has been drawing its own.
static void release(struct constraints *constraints) {
	struct wlr_pointer_constraint_v1 *constraint = constraints->active;
	struct pointer *pointer = constraints->pointer;
	const struct wlr_pointer_constraint_v1_state *state = &constraint->current;
	listener_remove(&constraints->active_destroy);
	constraints->active = NULL;
	if (state->cursor_hint.enabled &&
		wlr_cursor_warp(pointer->cursor, NULL, pointer->origin_x + state->cursor_hint.x,
			pointer->origin_y + state->cursor_hint.y)) {
		wlr_seat_pointer_warp(pointer->seat->wlr_seat, state->cursor_hint.x, state->cursor_hint.y);
	}
}

static void handle_active_destroy(struct wl_listener *listener, void *data) {
	struct constraints *constraints = wl_container_of(listener, constraints, active_destroy);
	release(constraints);
}

static void allowed_region(
	const struct wlr_pointer_constraint_v1 *constraint, pixman_region32_t *region) {
	pixman_region32_init(region);
	pixman_region32_copy(region, &constraint->surface->input_region);
	if (pixman_region32_not_empty(&constraint->current.region)) {
		pixman_region32_intersect(region, region, &constraint->current.region);
	}
}

static bool is_inside(
	const struct wlr_pointer_constraint_v1 *constraint, const struct pointer *pointer) {
	pixman_region32_t region;
	allowed_region(constraint, &region);
	bool inside =
		pixman_region32_contains_point(&region, (int)floor(pointer->cursor->x - pointer->origin_x),
			(int)floor(pointer->cursor->y - pointer->origin_y), NULL);
	pixman_region32_fini(&region);
	return inside;
}

void constraints_update(struct constraints *constraints) {
	struct seat *seat = constraints->pointer->seat;
	struct wlr_surface *surface = seat->wlr_seat->pointer_state.focused_surface;
	bool has_both = surface && wlr_surface_get_root_surface(surface) == seat->shell->keyboard_focus;
	struct wlr_pointer_constraint_v1 *wanted = has_both
		? wlr_pointer_constraints_v1_constraint_for_surface(
			  constraints->wlr, surface, seat->wlr_seat)
		: NULL;
	struct wlr_pointer_constraint_v1 *old = constraints->active;
	if (wanted == old) {
		return;
	}
	if (old) {
		release(constraints);
		wlr_pointer_constraint_v1_send_deactivated(old);
	}
	if (wanted && is_inside(wanted, constraints->pointer)) {
		constraints->active = wanted;
		listener_add(&constraints->active_destroy, &wanted->events.destroy, handle_active_destroy);
		wlr_pointer_constraint_v1_send_activated(wanted);
	}
}

void constraints_apply(struct constraints *constraints, double *dx, double *dy) {
	const struct wlr_pointer_constraint_v1 *constraint = constraints->active;
	if (!constraint) {
		return;
	}
	if (constraint->type == WLR_POINTER_CONSTRAINT_V1_LOCKED) {
		*dx = *dy = 0;
		return;
	}
	const struct pointer *pointer = constraints->pointer;
	double x = pointer->cursor->x - pointer->origin_x, y = pointer->cursor->y - pointer->origin_y;
	double to_x = 0, to_y = 0;
	pixman_region32_t region;
	allowed_region(constraint, &region);
	// If the region has moved away from the pointer, it is left free to get back.
	if (wlr_region_confine(&region, x, y, x + *dx, y + *dy, &to_x, &to_y)) {
		*dx = to_x - x;
		*dy = to_y - y;
	}
	pixman_region32_fini(&region);
}

static void handle_new_constraint(struct wl_listener *listener, void *data) {
	struct constraints *constraints = wl_container_of(listener, constraints, new_constraint);
	constraints_update(constraints);
}

static void handle_keyboard_focus(struct wl_listener *listener, void *data) {
	struct constraints *constraints = wl_container_of(listener, constraints, keyboard_focus);
	constraints_update(constraints);
}

struct constraints *constraints_create(struct wl_display *display, struct pointer *pointer) {
	struct constraints *constraints = xcalloc(1, sizeof(*constraints));
	constraints->pointer = pointer;
	constraints->wlr = allocated(wlr_pointer_constraints_v1_create(display));
	listener_add(&constraints->new_constraint, &constraints->wlr->events.new_constraint,
		handle_new_constraint);
	listener_add(&constraints->keyboard_focus, &pointer->seat->shell->events.keyboard_focus,
		handle_keyboard_focus);
	return constraints;
}

void constraints_destroy(struct constraints *constraints) {
	listener_remove(&constraints->new_constraint);
	listener_remove(&constraints->keyboard_focus);
	free(constraints);
}
